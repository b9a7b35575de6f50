#pragma once

#include <charconv>
#include <optional>
#include <string>
#include <string_view>

namespace lola::nfdump {

// Removes from `text` what comes before the first `separator`, and the separator, and returns it.
inline std::string_view take_until(std::string_view& text, char separator) {
  const std::string_view head = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(text.size(), head.size() + 1));
  return head;
}

// Nothing unless all of `digits` is a number that fits the type.
template <class Number>
std::optional<Number> to_number(std::string_view digits) {
  Number number{};
  const char* end = digits.data() + digits.size();
  const auto [stop, error] = std::from_chars(digits.data(), end, number);
  return error == std::errc() && stop == end ? std::optional(number) : std::nullopt;
}

// A file's name need not be UTF-8, and its stray bytes are then spelled out.
std::string as_utf8(std::string_view text);

std::string to_json(std::string_view text);

// Writes to standard output at once. Throws std::system_error.
void print_now(std::string_view text);

}  // namespace lola::nfdump
