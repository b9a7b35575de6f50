#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "lola/program.h"

namespace lola {

// What surrounds saved state: the magic words and the format's version, the specification's
// fingerprint, the layout of its streams, and after the content a checksum of all that.
struct Envelope {
  using Persist = std::function<void(Archive&)>;

  std::string head() const;
  std::string tail(std::string_view content) const;

  // The head, the content that `persist` writes, and the tail.
  std::string save(const Persist& persist) const;
  // Reads any format so far. Throws a BadState that holds only the reason, unless the bytes are
  // whole and are this program's.
  void load(std::string_view bytes, const Persist& persist) const;

  std::string_view magic;
  const Program& program;
};

}  // namespace lola
