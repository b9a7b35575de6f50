#pragma once

#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <string_view>

// What each target defines, for libFuzzer or replay.cpp to call.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size);

namespace lola::fuzz {

inline std::string_view text_of(const uint8_t* data, size_t size) {
  return {reinterpret_cast<const char*>(data), size};
}

inline void require(bool holds, std::string_view property) {
  if (holds) return;
  std::cerr << "it is not true that " << property << '\n';
  std::abort();
}

}  // namespace lola::fuzz
