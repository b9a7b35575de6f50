#include "regression/text.h"

#include <fmt/format.h>

#include "core/utf8.h"

namespace lolac::regression {

std::string_view trim(std::string_view text) {
  constexpr std::string_view kBlank = " \t\r\n";
  text.remove_prefix(std::min(text.find_first_not_of(kBlank), text.size()));
  return text.substr(0, text.find_last_not_of(kBlank) + 1);
}

std::vector<std::string_view> split(std::string_view text, std::string_view separator) {
  std::vector<std::string_view> parts;
  for (size_t begin = 0; begin < text.size();) {
    const size_t end = std::min(text.find(separator, begin), text.size());
    const std::string_view part = trim(text.substr(begin, end - begin));
    if (!part.empty()) parts.push_back(part);
    begin = end + separator.size();
  }
  return parts;
}

std::vector<std::string_view> lines_of(std::string_view text) {
  return split(
      text.substr(text.starts_with(lola::utf8::kByteOrderMark) ? lola::utf8::kByteOrderMark.size()
                                                               : 0),
      "\n");
}

std::string excerpt(std::string_view text, size_t focus) {
  constexpr size_t kWidth = 200;
  const auto at_character = [&](size_t offset) {
    while (offset < text.size() && lola::utf8::is_continuation(text[offset])) ++offset;
    return std::min(offset, text.size());
  };
  const size_t begin = at_character(focus > kWidth / 2 ? focus - kWidth / 2 : 0);
  const size_t end = at_character(begin + kWidth);
  return fmt::format("{}{}{}", begin > 0 ? "..." : "", text.substr(begin, end - begin),
                     end < text.size() ? "..." : "");
}

}  // namespace lolac::regression
