#include "traces/text_window.h"

#include <algorithm>
#include <cstring>

#include "traces/simd.h"

namespace lola {
namespace {

// Reads start small, for the many short traces of nested monitors, and grow while they stay in
// cache.
constexpr size_t kFirstReadSize = size_t{1} << 12;
constexpr size_t kLargestReadSize = size_t{1} << 18;

}  // namespace

TextWindow::TextWindow(std::unique_ptr<ByteSource> source, uint64_t first_line)
    : source_(std::move(source)),
      storage_(kPadding),
      read_size_(kFirstReadSize),
      line_(first_line) {}

void TextWindow::consume(size_t count) {
  const std::string_view used = text().substr(0, count);
  uint64_t line_breaks = 0;
  for (size_t i = used.find('\n'); i != used.npos; i = used.find('\n', i + 1)) ++line_breaks;
  consume(count, line_breaks);
}

void TextWindow::extend() {
  if (is_final_) return;
  if (begin_ > 0) {
    end_ -= begin_;
    lines_end_ -= std::min(lines_end_, begin_);
    std::memmove(storage_.data(), storage_.data() + begin_, end_ + kPadding);
    begin_ = 0;
  }
  storage_.resize(std::max(storage_.size(), end_ + read_size_ + kPadding));
  const size_t count = source_->read({storage_.data() + end_, read_size_});
  const std::string_view fresh(storage_.data() + end_, count);
  const auto last_break = std::find_if(fresh.rbegin(), fresh.rend(),
                                       [](char byte) { return byte == '\n' || byte == '\r'; });
  if (last_break != fresh.rend()) lines_end_ = last_break.base() - storage_.data();
  end_ += count;
  std::memset(storage_.data() + end_, 0, kPadding);
  is_final_ = count == 0;
  if (count == read_size_) read_size_ = std::min(2 * read_size_, kLargestReadSize);
}

}  // namespace lola
