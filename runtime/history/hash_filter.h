#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace lola {

// A Bloom filter that touches one word per hash. Hashes added in order touch the words in order.
class HashFilter {
 public:
  // One that rules nothing out.
  HashFilter() = default;

  // The same if so many hashes would saturate `max_bytes`.
  HashFilter(uint64_t hashes, size_t max_bytes) {
    constexpr uint64_t kAmpleBits = 8;
    constexpr uint64_t kScantBits = 4;
    if (hashes * kScantBits <= max_bytes * 8) {
      words_.resize((std::min<uint64_t>(hashes * kAmpleBits, max_bytes * 8) + 63) / 64);
    }
  }

  void add(uint64_t hash) {
    if (!words_.empty()) words_[word_of(hash)] |= bits_of(hash);
  }

  bool may_hold(uint64_t hash) const {
    return words_.empty() || (words_[word_of(hash)] & bits_of(hash)) == bits_of(hash);
  }

 private:
  size_t word_of(uint64_t hash) const { return (hash >> 32) * words_.size() >> 32; }

  static uint64_t bits_of(uint64_t hash) {
    const auto bit = [](uint64_t choice) { return uint64_t{1} << (choice & 63); };
    return bit(hash) | bit(hash >> 6) | bit(hash >> 12);
  }

  std::vector<uint64_t> words_;
};

}  // namespace lola
