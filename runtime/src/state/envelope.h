#pragma once

#include <string>
#include <string_view>

namespace lola {

// What surrounds saved state: a line with the magic words and the format's version, a line with the
// specification's fingerprint, and after the content a line with a checksum of all that.
struct Envelope {
  std::string_view magic;
  std::string_view fingerprint;

  std::string head() const;
  std::string tail(std::string_view content) const;

  // The content. Throws a BadState that holds only the reason, unless it is whole and is ours.
  std::string_view open(std::string_view bytes) const;
};

}  // namespace lola
