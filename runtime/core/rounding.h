#pragma once

// Integers of 256 bits, and the Double that is nearest to a fraction.

#include <algorithm>
#include <bit>
#include <cstdint>

namespace lola::exact {

using Int128 = __int128;
using Word128 = unsigned __int128;

// In two's complement. Boost's has a sign and a length, which make it several times slower.
struct Int256 {
  static Int256 of(Int128 value) { return {Word128(value), Word128(value >> 127)}; }

  bool is_negative() const { return Int128(high) < 0; }

  Word128 low = 0;
  Word128 high = 0;
};

inline Int256 operator+(Int256 a, Int256 b) {
  const Word128 low = a.low + b.low;
  return {low, a.high + b.high + Word128{low < a.low}};
}

inline Int256 operator-(Int256 a, Int256 b) {
  return {a.low - b.low, a.high - b.high - Word128{a.low < b.low}};
}

inline Int256 operator*(Int256 a, uint64_t b) {
  const Word128 carry = ((a.low >> 64) * b + (Word128{uint64_t(a.low)} * b >> 64)) >> 64;
  return {a.low * b, a.high * b + carry};
}

inline Word128 magnitude(Int128 value) { return value < 0 ? -Word128(value) : value; }

inline Int256 square(Int128 value) {
  const Word128 high = magnitude(value) >> 64, low = uint64_t(magnitude(value));
  const Word128 cross = 2 * high * low;
  return Int256{low * low, high * high} + Int256{cross << 64, cross >> 64};
}

inline int leading_zeros(Word128 value) {
  const auto high = uint64_t(value >> 64);
  return high != 0 ? std::countl_zero(high) : 64 + std::countl_zero(uint64_t(value));
}

// ±bits * 2^exponent. If `bits` was cut from a longer number, its highest bit is set, and so is its
// lowest if any that were cut off was. That is enough to round it.
struct Binary {
  bool is_negative;
  Word128 bits;
  int exponent;
};

inline Binary binary(Int128 value, int exponent) { return {value < 0, magnitude(value), exponent}; }

inline Binary binary(Int256 value, int exponent) {
  const auto [low, high] = value.is_negative() ? Int256{} - value : value;
  if (high == 0) return {value.is_negative(), low, exponent};
  const int room = leading_zeros(high);
  return {value.is_negative(), high << room | low >> (128 - room) | Word128{low << room != 0},
          exponent + 128 - room};
}

// ±bits * 2^exponent, where the highest bit is set. A tie goes to the even neighbour.
inline double nearest(bool is_negative, uint64_t bits, int exponent) {
  constexpr uint64_t kHalf = uint64_t{1} << 63, kInfinite = uint64_t{0x7ff} << 52;
  const int biased = std::min(exponent + 63 + 1023, 0x7ff);
  const int dropped = 11 + std::max(0, 1 - biased);  // more from a subnormal
  uint64_t encoded = 0;
  if (dropped <= 64) {
    const uint64_t kept = bits >> 1 >> (dropped - 1), rest = bits << (64 - dropped);
    // The leading bit adds one to the exponent, and so does a carry.
    encoded = (uint64_t(std::max(biased, 1) - 1) << 52) + kept + ((rest | (kept & 1)) > kHalf);
  }
  return std::bit_cast<double>(std::min(encoded, kInfinite) | uint64_t{is_negative} << 63);
}

// The divisor is from 1 to 2^63 - 1.
[[gnu::always_inline]] inline double nearest_quotient(Binary dividend, uint64_t divisor) {
  if (dividend.bits == 0) return 0;
  const int room = leading_zeros(dividend.bits);
  const Word128 bits = dividend.bits << room;
  const int exponent = dividend.exponent - room;
  if (divisor == 1)
    return nearest(dividend.is_negative, bits >> 64 | (uint64_t(bits) != 0), exponent + 64);
  // So that the quotient has 63 or 64 bits.
  const int shift = std::countl_zero(divisor);
  const auto quotient = uint64_t((bits >> 1) / (divisor << shift));
  const bool is_inexact = Word128{quotient} * (divisor << shift) << 1 != bits;
  const int spare = std::countl_zero(quotient);
  return nearest(dividend.is_negative, quotient << spare | is_inexact,
                 exponent + 1 + shift - spare);
}

}  // namespace lola::exact
