#include "nats/message_decoder.h"

#include "lola/fault.h"
#include "text/strings.h"
#include "traces/mismatch.h"
#include "traces/simd.h"

namespace lola::nats {

void MessageDecoder::decode(uint64_t sequence, std::string_view message, const Use& use,
                            const Reject& reject) {
  padded_.assign(message).append(kPadding, '\0');
  std::string_view rest(padded_.data(), padded_.size() - kPadding);
  for (Place place{sequence, 1}; !rest.empty(); ++place.line) {
    if (place.line >> Place::kLineBits != 0) throw BadTrace("a message has too many lines");
    const size_t length = std::min(rest.find('\n'), rest.size());
    const std::string_view line = trimmed(rest.substr(0, length));
    rest.remove_prefix(std::min(length + 1, rest.size()));
    if (line.empty()) continue;
    try {
      if (line[0] != '{') throw Mismatch("a JSON object", excerpt(line));
      if (parser_.match(line.data(), event_.get()).end != line.data() + line.size()) {
        parser_.parse(line, event_.get());
      }
    } catch (const Mismatch& mismatch) {
      reject(place.instant(), mismatch.describe());
      continue;
    }
    use(event_.get(), place.instant());
  }
}

}  // namespace lola::nats
