
#include <random>

#include "core/digest.h"
#include "lola/compare.h"

namespace lola {

HashSeed::HashSeed() {
  std::random_device entropy;
  for (uint64_t& word : words) word = std::uniform_int_distribution<uint64_t>()(entropy) | 1;
}

// Ahead of any static object that holds a monitor.
[[gnu::init_priority(101)]] const HashSeed kHashSeed;

uint64_t hash_bytes(std::string_view bytes) { return Digest::of(bytes, kHashSeed.words[0]); }

}  // namespace lola
