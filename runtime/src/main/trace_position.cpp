#include "main/trace_position.h"

#include "lola/codec.h"
#include "past/digest.h"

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
    if (input.is_absent.shape != nullptr) continue;
    encode_key(bytes, *input.slot.shape, static_cast<const char*>(event) + input.slot.offset);
  }
  return Digest::of(bytes, earlier);
}

}  // namespace

void TracePosition::start_source(std::string name, bool is_past) {
  *this = {.all_events = all_events,
           .file_name = std::move(name),
           .is_in_past = is_past,
           .sequence_field = sequence_field,
           .sequence = sequence};
}

void TracePosition::count(EventSpan read, Schema schema) {
  const auto count = static_cast<Int>(read.capacity);
  if (count == 0) return;
  for (Int at = next_sample(events); at < events + count; at = next_sample(at + 1)) {
    sampled_digest = digest_of(read[at - events], schema, sampled_digest);
  }
  last_digest = digest_of(read[count - 1], schema, 0);
  events += count;
  all_events += count;
}

bool TracePosition::has_same_events(const TracePosition& other) const {
  return events == other.events && sampled_digest == other.sampled_digest &&
         last_digest == other.last_digest;
}

void TracePosition::persist(Archive& archive) {
  archive.number(all_events);
  archive.text(file_name);
  archive.number(is_in_past);
  archive.number(has_ended);
  archive.number(events);
  archive.number(sampled_digest);
  archive.number(last_digest);
  archive.text(sequence_field);
  if (archive.exchange(sequence.has_value()) != 0)
    sequence = archive.exchange(sequence.value_or(0));
}

}  // namespace lola
