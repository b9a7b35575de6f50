#include "io/record_decoder.h"

#include <fmt/core.h>

#include "lola/fault.h"

namespace lola {

std::string RecordDecoder::position() const {
  return fmt::format("{}:{}", window_.source().name(), record_line_);
}

void RecordDecoder::check_length(size_t length) const {
  if (length <= options_.max_line_length) return;
  throw BadTrace(fmt::format("{}: the line is longer than {} bytes; --max-line-length allows more",
                             position(), options_.max_line_length));
}

}  // namespace lola
