#include "state/trace_part.h"

#include "core/digest.h"
#include "core/shapes.h"
#include "lola/codec.h"

namespace lola {
namespace {

// Hashing every event would cost about as much as reading it.
constexpr Int kLeadingSamples = 256;
constexpr Int kSampleStride = 256;

Int next_sample(Int index) {
  return index < kLeadingSamples ? index
                                 : (index + kSampleStride - 1) / kSampleStride * kSampleStride;
}

uint64_t digest_of(const void* event, Schema schema, uint64_t earlier) {
  std::string bytes;
  for (const Input& input : schema) {
    if (is_absent(input, event)) continue;
    encode_key(bytes, *input.slot.shape, at(event, input.slot.offset));
  }
  return Digest::of(bytes, earlier);
}

}  // namespace

void TracePart::count(EventSpan read, Schema schema) {
  const auto count = static_cast<Int>(read.capacity);
  for (Int index = next_sample(events); index < events + count; index = next_sample(index + 1)) {
    sampled_digest = digest_of(read[index - events], schema, sampled_digest);
  }
  last_digest = digest_of(read[count - 1], schema, 0);
  events += count;
}

bool TracePart::has_same_events(const TracePart& other) const {
  return events == other.events && sampled_digest == other.sampled_digest &&
         last_digest == other.last_digest;
}

void TracePart::persist(Archive& archive) {
  archive.text(file_name);
  archive.number(events);
  archive.number(sampled_digest);
  archive.number(last_digest);
}

}  // namespace lola
