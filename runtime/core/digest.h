#pragma once

#include <cstdint>
#include <memory>
#include <string_view>

namespace lola {

// The XXH3 hash of bytes that come in pieces. It is stored, so it is never seeded.
class Digest {
 public:
  Digest();

  void add(std::string_view bytes);
  uint64_t value() const;

  static uint64_t of(std::string_view bytes, uint64_t earlier = 0);

 private:
  struct State;
  std::shared_ptr<State> state_;
};

}  // namespace lola
