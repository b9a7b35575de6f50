#pragma once

#include <memory>
#include <optional>

#include "io/byte_source.h"
#include "lola/context.h"
#include "lola/shape.h"

namespace lola {

struct ReadOptions {
  std::optional<Format> format;          // from a flag
  std::optional<Format> assumed_format;  // when the data does not say
};

// Decodes a trace into events.
class EventReader {
 public:
  virtual ~EventReader() = default;
  // Fills up to `capacity` events, `stride` bytes apart, waiting only for the first; 0 is the end.
  // A bad line throws BadTrace from the call that would have returned it first.
  virtual size_t read(void* events, size_t stride, size_t capacity) = 0;
  // Whether `read` would return without waiting.
  virtual bool is_ready() = 0;
};

std::unique_ptr<EventReader> open_reader(std::unique_ptr<ByteSource> source, Schema schema,
                                         const ReadOptions& options);

}  // namespace lola
