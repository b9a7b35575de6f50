#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace lola::utf8 {

inline constexpr std::string_view kByteOrderMark = "\uFEFF";

constexpr bool is_continuation(char byte) { return (byte & 0xC0) == 0x80; }

// Whether UTF-8 can encode the number: it is in range and not a surrogate.
constexpr bool is_scalar(char32_t code) {
  return code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
}

// In code points.
size_t length(std::string_view text);

// The bytes of the well-formed character that starts `text`, or 0 if there is none.
size_t width(std::string_view text);

// The offset of the first byte that does not start a well-formed character.
std::optional<size_t> find_invalid(std::string_view text);
inline bool is_valid(std::string_view text) { return !find_invalid(text); }

char32_t decode(std::string_view character);
void append(std::string& text, char32_t code);

// The bytes of the character that starts `text` if a terminal would obey it rather than show it, or
// else 0.
size_t control_width(std::string_view text);

}  // namespace lola::utf8
