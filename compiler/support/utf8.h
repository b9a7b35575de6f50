#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace lolac::utf8 {

constexpr bool is_continuation(char byte) { return (byte & 0xC0) == 0x80; }

// Whether UTF-8 can encode the number: it is in range and not a surrogate.
constexpr bool is_scalar(char32_t code) {
  return code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
}

// In code points.
size_t length(std::string_view text);

// The offset of the first byte that does not start a well-formed sequence.
std::optional<size_t> find_invalid(std::string_view text);

void append(std::string& text, char32_t code);

}  // namespace lolac::utf8
