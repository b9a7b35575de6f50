#pragma once

// Searches of sixteen bytes at a time, in instructions that every x86-64 and ARM64 machine has.

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

#if defined(__SSE2__)
#include <emmintrin.h>
#elif defined(__ARM_NEON)
#include <arm_neon.h>
#endif

namespace lola {

static_assert(std::endian::native == std::endian::little);

// Signed, so that `block < ' '` finds control characters and bytes outside ASCII at once.
using Block = signed char __attribute__((vector_size(16)));

// How many zero bytes follow text that is scanned. Every scan stops at a zero, so none needs to
// know where the text ends.
inline constexpr size_t kPadding = 64;

template <class T>
T load(const char* bytes) {
  T value;
  std::memcpy(&value, bytes, sizeof value);
  return value;
}

inline Block splat(char byte) { return Block{} + static_cast<signed char>(byte); }

// The index of the first true byte of a comparison's result, or the size of a block.
inline size_t first_match(Block matches) {
#if defined(__SSE2__)
  return std::countr_zero(_mm_movemask_epi8(std::bit_cast<__m128i>(matches)) | 0x10000U);
#elif defined(__ARM_NEON)
  const uint8x8_t nibbles = vshrn_n_u16(std::bit_cast<uint16x8_t>(matches), 4);
  return std::countr_zero(std::bit_cast<uint64_t>(nibbles)) / 4;
#else
  size_t index = 0;
  while (index < sizeof(Block) && matches[index] == 0) ++index;
  return index;
#endif
}

// The first byte of padded text that `matches`, which must hold for zero.
template <class Matches>
const char* find_byte(const char* text, Matches matches) {
  for (;; text += sizeof(Block)) {
    const size_t index = first_match(matches(load<Block>(text)));
    if (index < sizeof(Block)) return text + index;
  }
}

}  // namespace lola
