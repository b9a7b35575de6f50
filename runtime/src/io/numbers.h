#pragma once

// Numbers in traces. A `scan_` function reads the usual spellings from padded text and returns the
// end of what it read, or null. A `parse_` function takes a whole text, in any accepted spelling.

#include <array>
#include <optional>
#include <string_view>

#include "io/simd.h"
#include "lola/basics.h"

namespace lola {

// Exact: `3.0` and `1e3` are Ints; `2.5` and 2^63 are not.
std::optional<Int> parse_int(std::string_view text);

// Correctly rounded. Infinity must be spelled out, not reached by overflow.
std::optional<double> parse_double(std::string_view text);

inline bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }
inline bool is_exponent(char byte) { return byte == 'e' || byte == 'E'; }

// The end of the number in JSON's grammar that starts `text`, or null.
const char* skip_number(const char* text, char decimal_mark = '.');

namespace detail {

inline constexpr size_t kSafeDigits = 18;  // that always fit an Int

inline constexpr auto kPowersOfTen = [] {
  std::array<Int, kSafeDigits + 1> powers{1};
  for (size_t i = 1; i < powers.size(); ++i) powers[i] = 10 * powers[i - 1];
  return powers;
}();

// Appends a run of digits to `value`, which may wrap. Eight are taken at a time, since a branch
// per digit would mispredict whenever a field's length changes.
inline const char* scan_digits(const char* text, uint64_t& value) {
  constexpr uint64_t kEachByte = 0x0101010101010101;
  for (;;) {
    uint64_t digits = load<uint64_t>(text) ^ ('0' * kEachByte);
    const uint64_t above_nine = ((digits + (0x80 - 10) * kEachByte) | digits) & (0x80 * kEachByte);
    const size_t count = std::countr_zero(above_nine) / 8;
    if (count == 0) return text;
    digits <<= 64 - 8 * count;
    digits = (digits * 10 + (digits >> 8)) & 0x00FF00FF00FF00FF;
    digits = (digits * 100 + (digits >> 16)) & 0x0000FFFF0000FFFF;
    digits = (digits * 10000 + (digits >> 32)) & 0x00000000FFFFFFFF;
    value = value * kPowersOfTen[count] + digits;
    if (count < 8) return text + count;
    text += 8;
  }
}

// JSON wants a digit, and no leading zero.
inline bool is_whole_part(const char* begin, const char* end) {
  return end - begin > 0 && (*begin != '0' || end - begin == 1);
}

const char* scan_long_int(const char* text, Int& value);
const char* scan_long_double(const char* text, double& value, char decimal_mark);

}  // namespace detail

inline const char* scan_int(const char* text, Int& value) {
  const bool is_negative = *text == '-';
  const char* digits = text + (is_negative ? 1 : 0);
  uint64_t magnitude = 0;
  const char* end = detail::scan_digits(digits, magnitude);
  if (!detail::is_whole_part(digits, end) || *end == '.' || is_exponent(*end)) return nullptr;
  if (static_cast<size_t>(end - digits) > detail::kSafeDigits) [[unlikely]] {
    return detail::scan_long_int(text, value);
  }
  value = static_cast<Int>(is_negative ? -magnitude : magnitude);
  return end;
}

inline const char* scan_double(const char* text, double& value, char decimal_mark = '.') {
  const bool is_negative = *text == '-';
  const char* digits = text + (is_negative ? 1 : 0);
  uint64_t mantissa = 0;
  const char* end = detail::scan_digits(digits, mantissa);
  if (!detail::is_whole_part(digits, end)) return nullptr;
  const size_t whole_digits = end - digits;
  size_t decimals = 0;
  if (*end == decimal_mark) {
    const char* fraction = end + 1;
    end = detail::scan_digits(fraction, mantissa);
    decimals = end - fraction;
    if (decimals == 0) return nullptr;
  }
  // With fifteen digits both operands are exact, so the division's one rounding is the right one.
  if (whole_digits + decimals > 15 || is_exponent(*end)) [[unlikely]] {
    return detail::scan_long_double(text, value, decimal_mark);
  }
  const double magnitude = static_cast<double>(static_cast<Int>(mantissa)) /
                           static_cast<double>(detail::kPowersOfTen[decimals]);
  value = is_negative ? -magnitude : magnitude;
  return end;
}

}  // namespace lola
