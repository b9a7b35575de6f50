#include "core/envelope.h"

#include <charconv>

#include "core/digest.h"
#include "core/hex.h"
#include "core/state_translator.h"
#include "lola/fault.h"

namespace lola {
namespace {

std::string checksum_line(std::string_view head, std::string_view content) {
  Digest digest;
  digest.add(head);
  digest.add(content);
  return "\n" + hex(digest.value(), 16) + "\n";
}
constexpr size_t kChecksumLineSize = 18;

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

}  // namespace

std::string Envelope::head() const {
  std::string head = std::string(magic) + std::to_string(Archive::kLatestVersion) + "\n";
  head.append(program.state.fingerprint).append("\n");
  std::string layout(program.state.layout);
  Archive::saving_to(head).text(layout);
  return head;
}

std::string Envelope::tail(std::string_view content) const {
  return checksum_line(head(), content);
}

std::string Envelope::save(const Persist& persist) const {
  std::string bytes = head();
  Archive archive = Archive::saving_to(bytes);
  persist(archive);
  return bytes += checksum_line(bytes, {});
}

void Envelope::load(std::string_view bytes, const Persist& persist) const try {
  if (!bytes.starts_with(magic)) throw BadState("it is damaged, or not a monitor's state");
  std::string_view rest = bytes.substr(magic.size());
  const std::string_view version_text = take_line(rest);
  int version = 0;
  std::from_chars(version_text.begin(), version_text.end(), version);
  if (version > Archive::kLatestVersion) {
    throw BadState("it has format version " + std::to_string(version) +
                   ", and this monitor reads only up to " +
                   std::to_string(Archive::kLatestVersion));
  }
  const std::string_view fingerprint = take_line(rest);
  if (rest.size() < kChecksumLineSize) throw BadState("it is damaged: the checkpoint is cut short");
  rest.remove_suffix(kChecksumLineSize);
  if (!bytes.ends_with(checksum_line({bytes.data(), rest.data()}, rest))) {
    throw BadState("it is damaged: the checkpoint fails its checksum");
  }

  // Format 1 does not hold its layout, so the compiler has worked out what it was.
  const StateFormat& expected = version == 1 ? program.format_1_state : program.state;
  if (fingerprint != expected.fingerprint || fingerprint.empty())
    throw BadState("it was saved by a different specification");
  Archive archive = Archive::loading_from(rest);
  archive.version = version;
  std::string layout(expected.layout);
  if (version > 1) archive.text(layout);

  std::optional<StateTranslator> translator;
  if (layout != program.state.layout) {
    archive.translator =
        &translator.emplace(StateLayout::decode(layout), StateLayout::decode(program.state.layout));
  }
  persist(archive);
  if (!archive.is_exhausted()) throw BadState("it is damaged: the checkpoint is too long");
} catch (const Fault& fault) {
  throw BadState(fault.message);
}

}  // namespace lola
