#pragma once

#include <sys/stat.h>

#include <memory>
#include <string>

#include "traces/byte_source.h"

namespace lola {

// A file is known by its head. The first line may be a header that all files share.
inline constexpr size_t kHeadPastFirstLine = 1024;

// The bytes of one file of a log: unpacked, and without the NULs that a truncation leaves under a
// writer that keeps its offset. It never waits, so read it only when it is ready. The file is
// polled rather than watched, which also works on network file systems.
class LogContent final : public ByteSource {
 public:
  // Reads the head. Null if the file cannot be opened, with the reason in errno.
  static std::unique_ptr<LogContent> open(const std::string& path);

  size_t read(std::span<char> into) override;
  bool is_ready() override;
  std::string name() const override;
  void rename(std::string path);

  // Reads go only as far as the file went at the last look. Says whether it has grown.
  bool look();
  // At the last look.
  const struct stat& status() const;
  // Whether the bytes read last are no longer there. Nothing more is read then.
  bool check_for_truncation();
  bool was_truncated() const;

  // The first line and a little more, as far as they have been read.
  const std::string& head() const { return head_; }
  void read_head();
  // The number of NULs at the start.
  uint64_t hole() const { return hole_; }
  // Of what has been read, with the hole.
  uint64_t size() const { return hole_ + size_; }

  bool is_compressed() const;
  // Compressed data must now be whole.
  void expect_no_more();
  // Why the rest cannot be read, if it cannot.
  const std::string& damage() const { return damage_; }

 private:
  class Raw;

  explicit LogContent(std::unique_ptr<Raw> raw);

  bool fetch();
  void skip_hole(std::string_view& bytes);

  Raw* raw_;  // owned by unpacked_
  std::unique_ptr<ByteSource> unpacked_;
  std::string buffer_;
  size_t taken_ = 0;
  std::string head_;
  bool has_whole_head_ = false;
  uint64_t hole_ = 0;
  uint64_t size_ = 0;
  bool has_ended_ = false;
  std::string damage_;
};

}  // namespace lola
