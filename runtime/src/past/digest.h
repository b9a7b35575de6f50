#pragma once

#include <cstdint>
#include <memory>
#include <string_view>

struct XXH3_state_s;

namespace lola {

// The XXH3 hash of bytes that come in pieces. It is stored, so it is never seeded.
class Digest {
 public:
  Digest();

  void add(std::string_view bytes);
  uint64_t value() const;

  static uint64_t of(std::string_view bytes, uint64_t earlier = 0);

 private:
  std::shared_ptr<XXH3_state_s> state_;
};

}  // namespace lola
