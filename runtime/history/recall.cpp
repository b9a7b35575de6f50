#include "lola/recall.h"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "core/shapes.h"
#include "lola/codec.h"
#include "lola/fault.h"

namespace lola {
namespace {

// Scratch space, kept out of EventLog because every instance may have one of those.
struct Encoding {
  std::string payload;
  std::vector<std::string> keys;
  std::vector<std::string_view> key_views;
};
thread_local Encoding scratch;

std::string_view encode_payload(std::string& out, Schema schema, const void* event,
                                Reflected note) {
  out.clear();
  encode_event(out, schema, event);
  if (note.shape != nullptr) encode(out, *note.shape, note.value);
  return out;
}

bool needs(Schema schema, const Input& input) {
  return std::ranges::any_of(schema, [&](const Input& wanted) {
    return wanted.slot.shape == input.slot.shape && wanted.slot.offset == input.slot.offset &&
           wanted.is_absent.shape == nullptr;
  });
}

// The store and the adapters do not know which part of the specification called on them.
template <class Work>
auto on_behalf_of(Site site, Work work) {
  try {
    return work();
  } catch (Fault& fault) {
    if (fault.site.empty() && site != nullptr) fault.site = site;
    throw;
  }
}

}  // namespace

void EventLog::record(Context& context, Instant instant, Schema schema, const void* event,
                      Reflected note) {
  history_.append(context, instant, encode_payload(scratch.payload, schema, event, note));
}

void EventLog::record_under(const ReflectedArray& keys, Context& context, Instant instant,
                            Schema schema, const void* event, Reflected note) {
  if (keys.count == 0) return;
  Encoding& encoding = scratch;
  if (encoding.keys.size() < keys.count) encoding.keys.resize(keys.count);
  encoding.key_views.clear();
  for (size_t i = 0; i < keys.count; ++i) {
    encoding.keys[i].clear();
    encode_key(encoding.keys[i], *keys.shape,
               static_cast<const char*>(keys.first) + i * keys.stride);
    encoding.key_views.emplace_back(encoding.keys[i]);
  }
  history_.append(context, instant, encoding.key_views,
                  encode_payload(encoding.payload, schema, event, note));
}

Replay::Replay(Context& context, const Trace& trace, Schema wanted, const OwnEvents& own)
    : trace_(trace), wanted_(wanted), recorded_(own.schema) {
  const Instant first = std::max<Instant>(trace.first, 1);
  const Instant last = std::min(trace.last, own.latest);
  on_behalf_of(trace_.site, [&] {
    if (trace.kind == Trace::Kind::File) {
      external_ = open_trace_file(context, trace.words[0].view(), wanted);
    } else if (trace.kind == Trace::Kind::Command) {
      external_ = open_trace_command(context, {trace.words.begin(), trace.words.size()}, wanted);
    } else if (first > last) {
      return;
    } else if (own.key.shape == nullptr) {
      recall_ = own.log->history_.recall(context, first, last);
    } else {
      std::string key;
      encode_key(key, *own.key.shape, own.key.value);
      recall_ = own.log->history_.recall(context, key, first, last);
    }
  });
}

bool Replay::read(void* event) {
  ++count_;
  return on_behalf_of(trace_.site, [&] {
    return external_ != nullptr ? external_->next(event) : is_own() && next_own(event);
  });
}

bool Replay::next_own(void* event) {
  const std::optional<Recall::Record> record = recall_->next();
  if (!record) return false;
  note_ = record->payload;
  decode_event(note_, recorded_, event);
  for (const Input& input : recorded_) {
    if (is_absent(input, event) && needs(wanted_, input)) {
      throw Fault(fmt::format("the event recalled from instant {} has no field '{}' of type {}",
                              record->instant, input.path, input.slot.shape->name));
    }
  }
  return true;
}

void Replay::read_note(const Shape& shape, void* note) { decode(note_, shape, note); }

}  // namespace lola
