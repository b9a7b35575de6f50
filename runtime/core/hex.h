#pragma once

#include <cstdint>
#include <string>

namespace lola {

// The lowest `digits` hexadecimal digits.
inline std::string hex(uint64_t number, size_t digits) {
  std::string text(digits, '0');
  for (; digits > 0; number >>= 4) text[--digits] = "0123456789abcdef"[number & 0xF];
  return text;
}

}  // namespace lola
