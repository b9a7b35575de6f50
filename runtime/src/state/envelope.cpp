#include "state/envelope.h"

#include <fmt/core.h>

#include <charconv>

#include "lola/fault.h"
#include "past/digest.h"

namespace lola {
namespace {

constexpr int kFormatVersion = 1;

std::string checksum_line(std::string_view head, std::string_view content) {
  Digest digest;
  digest.add(head);
  digest.add(content);
  return fmt::format("\n{:016x}\n", digest.value());
}
constexpr size_t kChecksumLineSize = 18;

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

}  // namespace

std::string Envelope::head() const {
  return fmt::format("{}{}\n{}\n", magic, kFormatVersion, fingerprint);
}

std::string Envelope::tail(std::string_view content) const {
  return checksum_line(head(), content);
}

std::string_view Envelope::open(std::string_view bytes) const {
  if (!bytes.starts_with(magic)) throw BadState("it is damaged, or not a monitor's state");
  std::string_view rest = bytes.substr(magic.size());
  const std::string_view version_text = take_line(rest);
  int version = 0;
  std::from_chars(version_text.begin(), version_text.end(), version);
  if (version > kFormatVersion) {
    throw BadState(fmt::format("it has format version {}, and this monitor reads only up to {}",
                               version, kFormatVersion));
  }
  const std::string_view saved_fingerprint = take_line(rest);
  if (rest.size() < kChecksumLineSize) throw BadState("it is damaged: the checkpoint is cut short");
  rest.remove_suffix(kChecksumLineSize);
  if (!bytes.ends_with(checksum_line({bytes.data(), rest.data()}, rest))) {
    throw BadState("it is damaged: the checkpoint fails its checksum");
  }
  if (saved_fingerprint != fingerprint) throw BadState("it was saved by a different specification");
  return rest;
}

}  // namespace lola
