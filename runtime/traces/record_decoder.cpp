#include "traces/record_decoder.h"

#include <fmt/format.h>

#include <algorithm>

#include "lola/fault.h"

namespace lola {

std::string RecordDecoder::position() const {
  return fmt::format("{}:{}", window_.source().name(), record_line_);
}

std::string RecordDecoder::describe(const Mismatch& mismatch) const {
  std::string message = fmt::format("{}: {}", position(), mismatch.describe());
  if (last_line_ > record_line_) message += fmt::format(" (lines {}-{})", record_line_, last_line_);
  return message;
}

void RecordDecoder::check_length(size_t length) const {
  const uint64_t limit = options_.max_line_length;
  if (length <= limit) return;
  const bool spans_lines = window_.text().substr(0, limit).find('\n') != std::string_view::npos;
  throw BadTrace(fmt::format("{}: {} {} bytes; --max-line-length allows more", position(),
                             spans_lines ? "a quote or bracket on this line is not closed within"
                                         : "the line is longer than",
                             limit));
}

void RecordDecoder::note_extent(std::string_view record) {
  last_line_ = record_line_ + std::ranges::count(record, '\n');
}

}  // namespace lola
