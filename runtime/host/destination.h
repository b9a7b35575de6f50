#pragma once

#include <exception>
#include <optional>
#include <string>
#include <string_view>

#include "host/output_mark.h"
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
  bool is_regular_file() const { return is_regular_file_; }

  // Whether `open` will keep what an earlier run wrote.
  bool continues() const;
  bool is_new_file() const { return is_regular_file_ && (!continues() || sequel_); }
  // Throws BadState unless the file holds what the restored run had written, has been rotated, or
  // has nothing to lose. With live input, any other content is put down to rotation.
  void verify(bool is_input_live);
  // Empties the file, or cuts it back to where the checkpoint was taken. Each file starts with
  // the header.
  void open(std::string header = {});
  // Goes on in whatever file now has the path. Throws a Fault, and keeps the old one, if it cannot.
  void reopen();

  // Throws OutputClosed, or a Fault if the write fails.
  void write(std::string_view text);

  void persist(Archive& archive);

 private:
  std::string file_name() const;
  Descriptor open_path() const;
  uint64_t take_up_sequel();
  void put(std::string_view text) const;
  [[noreturn]] void fail() const;

  std::string what_;
  std::string path_;
  int stream_;
  Descriptor file_;
  bool is_regular_file_ = false;
  std::string header_;
  std::optional<OutputMark> restored_;
  std::optional<std::vector<std::string>> sequel_;  // if it has been rotated since
  std::string written_ahead_;                       // as in OutputMark, from ahead_taken_ on
  size_t ahead_taken_ = 0;
};

}  // namespace lola
