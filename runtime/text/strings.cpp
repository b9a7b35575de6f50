#include "text/strings.h"

#include <algorithm>

#include "core/utf8.h"
#include "lola/render.h"

namespace lola {
namespace {

char lowercase_byte(char byte) { return byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte; }

}  // namespace

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

std::string lowercase(std::string_view text) {
  std::string lowered(text);
  std::ranges::transform(lowered, lowered.begin(), lowercase_byte);
  return lowered;
}

bool equal_ignoring_case(std::string_view a, std::string_view b) {
  return std::ranges::equal(a, b, {}, lowercase_byte, lowercase_byte);
}

std::string excerpt(std::string_view text) {
  size_t length = 60;
  if (text.size() <= length) return printable(text);
  while (length > 0 && utf8::is_continuation(text[length])) --length;
  return printable(text.substr(0, length)) + "...";
}

std::string quantity(uint64_t count, std::string_view noun) {
  std::string text = std::to_string(count);
  for (size_t end = text.size(); end > 3;) text.insert(end -= 3, 1, ',');
  return text.append(" ").append(noun).append(count == 1 ? "" : "s");
}

}  // namespace lola
