#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace lola {

inline bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }

inline bool is_space(char byte) {
  return byte == ' ' || byte == '\n' || byte == '\r' || byte == '\t';
}

std::string_view trimmed(std::string_view text);

// These two know only the letters of ASCII.
std::string lowercase(std::string_view text);
bool equal_ignoring_case(std::string_view a, std::string_view b);

// The start of `text`, safe to quote in a message.
std::string excerpt(std::string_view text);

// "1,234 events".
std::string quantity(uint64_t count, std::string_view noun);

}  // namespace lola
