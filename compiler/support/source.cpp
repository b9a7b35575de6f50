#include "support/source.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/utf8.h"

namespace lolac {

Position Sources::position(Span span) const {
  const std::string_view before = std::string_view(files_[span.file].text).substr(0, span.begin);
  const size_t line_start = before.rfind('\n') + 1;  // npos wraps to 0
  return {static_cast<uint32_t>(std::count(before.begin(), before.end(), '\n') + 1),
          static_cast<uint32_t>(lola::utf8::length(before.substr(line_start)) + 1)};
}

std::string_view Sources::text(Span span) const {
  return std::string_view(files_[span.file].text).substr(span.begin, span.end - span.begin);
}

std::string Sources::place(Span span) const {
  const auto [line, column] = position(span);
  return fmt::format("{}:{}:{}", files_[span.file].path, line, column);
}

}  // namespace lolac
