#pragma once

#include <cstring>
#include <string_view>

#include "lola/basics.h"

namespace lola {

// Immutable UTF-8 text. Up to 31 bytes are stored inline, padded with zeros, so that addresses,
// names and tokens are copied, compared and hashed as four words; longer text is shared.
class String {
 public:
  static constexpr size_t kInlineCapacity = 31;

  constexpr String() = default;
  explicit String(std::string_view text) { assign(text); }

  template <size_t N>
    requires(N <= kInlineCapacity + 1)
  constexpr explicit String(const char (&literal)[N]) {
    for (size_t i = 0; i + 1 < N; ++i) bytes_[i] = literal[i];
    bytes_[kInlineCapacity] = N - 1;
  }

  String(const String& other) {
    std::memcpy(bytes_, other.bytes_, sizeof bytes_);
    if (!is_inline()) retain();
  }
  String(String&& other) noexcept {
    std::memcpy(bytes_, other.bytes_, sizeof bytes_);
    if (!is_inline()) other.forget();
  }
  String& operator=(const String& other) {
    if (this == &other) return *this;
    if (!other.is_inline()) other.retain();
    if (!is_inline()) release();
    std::memcpy(bytes_, other.bytes_, sizeof bytes_);
    return *this;
  }
  String& operator=(String&& other) noexcept {
    if (this == &other) return *this;
    if (!is_inline()) release();
    std::memcpy(bytes_, other.bytes_, sizeof bytes_);
    if (!is_inline()) other.forget();
    return *this;
  }
  constexpr ~String() {
    if (!is_inline()) release();
  }

  // Reuses the storage of long text when nothing else shares it. `text` must not lie in this one.
  void assign(std::string_view text) {
    if (text.size() > kInlineCapacity) return assign_long(text);
    if (!is_inline()) release();
    forget();
    if (!text.empty()) std::memcpy(bytes_, text.data(), text.size());
    bytes_[kInlineCapacity] = static_cast<char>(text.size());
  }

  // The same, and faster, where 32 bytes can be read from the start of `text` whatever its size.
  void assign_padded(std::string_view text) {
    if (text.size() > kInlineCapacity || !is_inline()) return assign(text);
    using Half = signed char __attribute__((vector_size(16)));
    constexpr Half kIndices{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    const auto size = static_cast<signed char>(text.size());
    Half low;
    Half high;
    std::memcpy(&low, text.data(), sizeof low);
    std::memcpy(&high, text.data() + sizeof low, sizeof high);
    low &= kIndices < size;
    high &= kIndices + 16 < size;
    std::memcpy(bytes_, &low, sizeof low);
    std::memcpy(bytes_ + sizeof low, &high, sizeof high);
    bytes_[kInlineCapacity] = size;
  }

  std::string_view view() const {
    if (is_inline()) return {bytes_, static_cast<size_t>(bytes_[kInlineCapacity])};
    return {reinterpret_cast<const char*>(word(0)), word(1)};
  }

  constexpr bool is_inline() const { return bytes_[kInlineCapacity] != kShared; }

  uint64_t word(size_t index) const {
    uint64_t word;
    std::memcpy(&word, bytes_ + index * sizeof word, sizeof word);
    return word;
  }

  friend bool operator==(const String& a, const String& b) {
    const uint64_t difference = (a.word(0) ^ b.word(0)) | (a.word(1) ^ b.word(1)) |
                                (a.word(2) ^ b.word(2)) | (a.word(3) ^ b.word(3));
    return difference == 0 || (!a.is_inline() && a.has_text_of(b));
  }

 private:
  static constexpr char kShared = 127;

  void forget() { std::memset(bytes_, 0, sizeof bytes_); }
  void assign_long(std::string_view text);
  bool has_text_of(const String& other) const;
  void retain() const;
  void release();

  // Inline: the text, zeros, its length. Shared: a pointer to the text, its length, zeros, kShared.
  alignas(8) char bytes_[kInlineCapacity + 1] = {};
};

}  // namespace lola
