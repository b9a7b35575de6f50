#pragma once

#include <exception>
#include <optional>
#include <string>
#include <string_view>

#include "lola/archive.h"
#include "system/descriptor.h"

namespace lola {

// Nothing reads the output any more, as after `| head`.
struct OutputClosed : std::exception {};

// Where rows or alerts are written: a file that a resumed run carries on, or a standard stream.
class Destination {
 public:
  // `what` is for messages. Without a path, all goes to `stream`, which may be -1 for nowhere.
  Destination(std::string what, std::string path, int stream);

  bool is_wanted() const { return !path_.empty() || stream_ >= 0; }
  int descriptor() const { return file_.is_open() ? file_.number() : stream_; }
  uint64_t size() const { return size_; }
  bool is_regular_file() const { return is_regular_file_; }

  // Whether `open` will keep what an earlier run wrote.
  bool continues() const;
  bool is_new_file() const { return is_regular_file_ && !continues(); }
  // Throws BadState unless the file holds what the restored run had written, or nothing to lose.
  void verify() const;
  // Empties the file, or cuts it back to where the checkpoint was taken.
  void open();

  // Throws OutputClosed, or a Fault if the write fails.
  void write(std::string_view text);

  void persist(Archive& archive);

 private:
  // How a file ended at a checkpoint.
  struct Mark {
    std::string file_name;
    uint64_t size = 0;
    uint64_t tail_digest = 0;
  };

  std::string file_name() const;

  std::string what_;
  std::string path_;
  int stream_;
  Descriptor file_;
  bool is_regular_file_ = false;
  uint64_t size_ = 0;
  std::optional<Mark> restored_;
};

}  // namespace lola
