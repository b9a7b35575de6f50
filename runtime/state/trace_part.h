#pragma once

#include <string>

#include "lola/archive.h"
#include "traces/event_reader.h"

namespace lola {

// The events read from one source: enough of them to know the same ones again.
struct TracePart {
  void count(EventSpan events, Schema schema);
  bool has_same_events(const TracePart& other) const;
  void persist(Archive& archive);

  std::string file_name;  // without its folder; empty for a pipe, which cannot be read again
  Int events = 0;
  uint64_t sampled_digest = 0;
  uint64_t last_digest = 0;
};

}  // namespace lola
