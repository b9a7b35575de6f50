#pragma once

#include <string_view>
#include <vector>

#include "core/digest.h"

namespace lolac::elaborate {

// A digest of numbers, texts and lists of them. Saved state is filed under these, so neither this
// nor what is given to it may change without a new state format.
class MeaningDigest {
 public:
  static uint64_t of(const auto&... parts) {
    MeaningDigest digest;
    (digest.add(parts), ...);
    return digest.value_;
  }

 private:
  void add(std::string_view text) { value_ = lola::Digest::of(text, value_); }
  void add(uint64_t number) { add({reinterpret_cast<const char*>(&number), sizeof number}); }

  template <class T>
  void add(const std::vector<T>& parts) {
    add(parts.size());
    for (const T& part : parts) add(part);
  }

  uint64_t value_ = 0;
};

uint64_t digest(const auto&... parts) { return MeaningDigest::of(parts...); }

}  // namespace lolac::elaborate
