#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "traces/byte_source.h"

namespace lola {

// The unread text of a trace that has arrived so far, always followed by kPadding zeros.
class TextWindow {
 public:
  explicit TextWindow(std::unique_ptr<ByteSource> source, uint64_t first_line = 1);

  std::string_view text() const { return {storage_.data() + begin_, end_ - begin_}; }
  // Whether nothing will follow `text`.
  bool is_final() const { return is_final_; }
  // Whether a line is known to end at or after this offset in `text`.
  bool has_line_end(size_t offset = 0) const { return is_final_ || begin_ + offset < lines_end_; }
  // Of the start of `text`.
  uint64_t line() const { return line_; }
  ByteSource& source() const { return *source_; }

  void consume(size_t count, uint64_t line_breaks) {
    begin_ += count;
    line_ += line_breaks;
  }
  // Counts the line breaks itself.
  void consume(size_t count);

  // Waits for more text, or for the end. The text may move.
  void extend();

 private:
  std::unique_ptr<ByteSource> source_;
  std::vector<char> storage_;
  size_t begin_ = 0;
  size_t end_ = 0;
  size_t lines_end_ = 0;  // just after the last line break
  size_t read_size_;
  uint64_t line_;
  bool is_final_ = false;
};

}  // namespace lola
