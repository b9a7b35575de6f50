#pragma once

// The primitives of the binary forms. `put_x` writes to memory that is known to be large enough and
// returns the end; `take_x` consumes the front of a view and throws a Fault if it is not there.

#include <algorithm>
#include <bit>
#include <string_view>

#include "lola/fault.h"

namespace lola::wire {

[[noreturn]] inline void fail_damaged() { fail("stored data is damaged", nullptr); }

// A varint is seven bits to a byte, lowest first; the top bit says that more follow.
inline constexpr size_t kMaxVarintSize = 10;
inline constexpr uint8_t kMoreFollows = 0x80;

constexpr size_t varint_size(uint64_t value) { return (std::bit_width(value | 1) + 6) / 7; }

inline char* put_varint(char* out, uint64_t value) {
  for (; value >= kMoreFollows; value >>= 7) *out++ = static_cast<char>(value | kMoreFollows);
  *out++ = static_cast<char>(value);
  return out;
}

inline uint64_t take_varint(std::string_view& bytes) {
  uint64_t value = 0;
  for (unsigned shift = 0; shift < 64 && !bytes.empty(); shift += 7) {
    const auto byte = static_cast<uint8_t>(bytes.front());
    bytes.remove_prefix(1);
    if (shift == 63 && byte > 1) break;
    value |= static_cast<uint64_t>(byte & ~kMoreFollows) << shift;
    if (byte < kMoreFollows) return value;
  }
  fail_damaged();
}

inline char* put_bytes(char* out, std::string_view bytes) {
  return std::copy(bytes.begin(), bytes.end(), out);
}

inline std::string_view take_bytes(std::string_view& bytes, size_t count) {
  if (count > bytes.size()) fail_damaged();
  const std::string_view taken(bytes.data(), count);
  bytes.remove_prefix(count);
  return taken;
}

// A text is its length as a varint, then its bytes.
constexpr size_t text_size(std::string_view text) { return varint_size(text.size()) + text.size(); }

inline char* put_text(char* out, std::string_view text) {
  return put_bytes(put_varint(out, text.size()), text);
}

inline std::string_view take_text(std::string_view& bytes) {
  const size_t size = take_varint(bytes);
  return take_bytes(bytes, size);
}

}  // namespace lola::wire
