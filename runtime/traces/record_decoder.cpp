#include "traces/record_decoder.h"

#include <fmt/format.h>

#include <algorithm>

namespace lola {

std::string RecordDecoder::position() const {
  return fmt::format("{}:{}", window_.source().name(), record_line_);
}

std::string RecordDecoder::describe(const Mismatch& mismatch) const {
  std::string message = fmt::format("{}: {}", position(), mismatch.describe());
  if (last_line_ > record_line_) message += fmt::format(" (lines {}-{})", record_line_, last_line_);
  return message;
}

Mismatch RecordDecoder::too_long() const {
  const uint64_t limit = options_.max_line_length;
  const bool spans_lines = window_.text().substr(0, limit).find('\n') != std::string_view::npos;
  return Mismatch(fmt::format("{} {} bytes; --max-line-length allows more",
                              spans_lines ? "a quote or bracket on this line is not closed within"
                                          : "the line is longer than",
                              limit));
}

bool RecordDecoder::drop_line() {
  const std::string_view text = window_.text();
  const size_t end = window_.has_line_end() ? text.find_first_of("\r\n") : text.npos;
  window_.consume(std::min(end, text.size()), 0);
  is_dropping_line_ = end == text.npos && !window_.is_final();
  return !is_dropping_line_;
}

void RecordDecoder::note_extent(std::string_view record) {
  last_line_ = record_line_ + std::ranges::count(record, '\n');
}

}  // namespace lola
