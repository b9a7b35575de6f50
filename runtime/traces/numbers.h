#pragma once

// Numbers in traces. A `scan_` function reads the usual spellings from padded text and returns the
// end of what it read, or null. A `parse_` function takes a whole text, in any accepted spelling.

#include <array>
#include <optional>
#include <string_view>

#include "core/text_builder.h"
#include "lola/basics.h"
#include "text/strings.h"
#include "traces/simd.h"

namespace lola {

// Exact: `3.0` and `1e3` are Ints; `2.5` and 2^63 are not.
std::optional<Int> parse_int(std::string_view text);

// Correctly rounded. Infinity must be spelled out, not reached by overflow.
std::optional<double> parse_double(std::string_view text);

void write_int(TextBuilder& out, Int value);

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

inline constexpr uint64_t kEachByte = 0x0101010101010101;

// Eight characters, with each digit turned into its value. They are taken together because a branch
// per digit would mispredict whenever a field's length changes.
inline uint64_t load_digits(const char* text) { return load<uint64_t>(text) ^ ('0' * kEachByte); }

// The top bit of each byte that is no digit. A byte outside ASCII may also mark the next.
inline uint64_t non_digits(uint64_t digits) {
  return ((digits + (0x80 - 10) * kEachByte) | digits) & (0x80 * kEachByte);
}

inline size_t first_marked(uint64_t marks) { return std::countr_zero(marks) / 8U; }

// The number that the first one to eight digits make.
inline uint64_t value_of(uint64_t digits, size_t count) {
  digits <<= 64 - 8 * count;
  digits = (digits * (1 + (10 << 8)) >> 8) & 0x00FF00FF00FF00FF;
  digits = (digits * (1 + (100 << 16)) >> 16) & 0x0000FFFF0000FFFF;
  return digits * (1 + (uint64_t{10000} << 32)) >> 32;
}

// Appends a run of digits to `value`, which may wrap.
inline const char* scan_digits(const char* text, uint64_t& value) {
  for (;; text += 8) {
    const uint64_t digits = load_digits(text);
    const uint64_t marks = non_digits(digits);
    if (marks == 0) {
      value = value * kPowersOfTen[8] + value_of(digits, 8);
      continue;
    }
    const size_t count = first_marked(marks);
    if (count > 0) value = value * kPowersOfTen[count] + value_of(digits, count);
    return text + count;
  }
}

// Up to fifteen digits, both operands are exact, so the division's one rounding is the right one.
inline constexpr size_t kExactDigits = 15;
inline double exact_double(bool is_negative, uint64_t mantissa, size_t decimals) {
  const double magnitude =
      static_cast<double>(static_cast<Int>(mantissa)) / static_cast<double>(kPowersOfTen[decimals]);
  return is_negative ? -magnitude : magnitude;
}

// JSON wants a digit, and no leading zero.
inline bool is_whole_part(const char* begin, const char* end) {
  return end - begin > 0 && (*begin != '0' || end - begin == 1);
}

const char* scan_long_int(const char* text, Int& value);
const char* scan_long_double(const char* text, double& value, char decimal_mark);

}  // namespace detail

[[gnu::always_inline]] inline const char* scan_int(const char* text, Int& value) {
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

[[gnu::always_inline]] inline const char* scan_double(const char* text, double& value,
                                                      char decimal_mark = '.') {
  const bool is_negative = *text == '-';
  const char* begin = text + (is_negative ? 1 : 0);
  const uint64_t digits = detail::load_digits(begin);
  const uint64_t marks = detail::non_digits(digits);
  const uint64_t later_marks = marks & (marks - 1);
  // Most readings fit in the one word: its first mark is the decimal one, and its second the end.
  if (later_marks != 0) [[likely]] {
    const size_t point = detail::first_marked(marks);
    const size_t length = detail::first_marked(later_marks);
    if (begin[point] == decimal_mark && length > point + 1 && !is_exponent(begin[length]) &&
        detail::is_whole_part(begin, begin + point)) [[likely]] {
      const uint64_t whole = (uint64_t{1} << 8 * point) - 1;
      const uint64_t joined = (digits & whole) | (digits >> 8 & ~whole);
      value = detail::exact_double(is_negative, detail::value_of(joined, length - 1),
                                   length - point - 1);
      return begin + length;
    }
  }
  return detail::scan_long_double(text, value, decimal_mark);
}

}  // namespace lola
