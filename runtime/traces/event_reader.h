#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "lola/context.h"
#include "lola/shape.h"
#include "traces/byte_source.h"
#include "traces/trace_format.h"

namespace lola {

class FieldCensus;

struct ReadOptions {
  using Report = std::function<void(const std::string& message)>;

  const TraceFormat* format = nullptr;          // from a flag
  const TraceFormat* assumed_format = nullptr;  // when the data does not say
  std::string encoding;                         // empty to detect it
  std::optional<char> delimiter;
  std::optional<char> decimal_mark;
  uint64_t max_line_length = uint64_t{64} << 20;
  bool replaces_bad_text = false;  // with U+FFFD, instead of refusing the line
  bool has_one_header = false;     // no later row of a CSV table replaces it
  FieldCensus* census = nullptr;   // if set, is shown which fields the JSON events have
  // If set, is told of each bad line, which is then skipped instead of ending the trace.
  Report skip;
  // If set, is told of readings that are likely but not certain. If not, no encoding is guessed.
  Report warn;
  // If set, each is shown the record behind every event, which keeps the readers off their fast
  // path.
  std::function<void(std::string_view json)> show_object;
  std::function<void(std::span<const std::string> names, std::span<const std::string_view> cells)>
      show_row;
  // If set, is shown each CSV header, as a line that would be read the same way again.
  std::function<void(std::string_view line)> show_header;
  uint64_t first_line = 1;  // the number that messages give it
};

// Room for `capacity` events, `stride` bytes apart.
struct EventSpan {
  void* operator[](size_t index) const { return static_cast<char*>(first) + index * stride; }
  EventSpan subspan(size_t index, size_t count) const { return {(*this)[index], stride, count}; }

  void* first;
  size_t stride;
  size_t capacity;
};

// Decodes a trace into events.
class EventReader {
 public:
  virtual ~EventReader() = default;

  // Fills events without waiting and returns their number: 0 at the end, nothing if none has
  // arrived. A bad line throws BadTrace from the call that would have returned it first.
  virtual std::optional<size_t> try_read(EventSpan events) = 0;
  // After `try_read` has found nothing, waits until it is worth calling again.
  virtual void wait() = 0;
  // "file:line" of the last event read.
  virtual std::string position() const = 0;

  // The same as `try_read`, but waits for the first event.
  size_t read(void* events, size_t stride, size_t capacity) {
    for (;; wait()) {
      if (const auto count = try_read({events, stride, capacity})) return *count;
    }
  }
};

}  // namespace lola
