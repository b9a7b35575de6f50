#include "core/digest.h"

#define XXH_INLINE_ALL  // so that nothing has to be linked
#include <xxhash.h>

namespace lola {

struct Digest::State : XXH3_state_t {};

Digest::Digest() : state_(std::make_shared<State>()) { XXH3_64bits_reset(state_.get()); }

void Digest::add(std::string_view bytes) {
  XXH3_64bits_update(state_.get(), bytes.data(), bytes.size());
}

uint64_t Digest::value() const { return XXH3_64bits_digest(state_.get()); }

uint64_t Digest::of(std::string_view bytes, uint64_t earlier) {
  return XXH3_64bits_withSeed(bytes.data(), bytes.size(), earlier);
}

}  // namespace lola
