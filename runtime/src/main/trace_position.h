#pragma once

#include <optional>
#include <string>

#include "io/event_reader.h"
#include "lola/archive.h"

namespace lola {

// How far the input has been read, and enough of what was read to know the same trace again.
struct TracePosition {
  void start_source(std::string name, bool is_past);
  void count(EventSpan events, Schema schema);
  bool has_same_events(const TracePosition& other) const;
  void persist(Archive& archive);

  Int all_events = 0;

  // Of the source being read.
  std::string file_name;  // without its folder; empty for a pipe, which cannot be read again
  bool is_in_past = false;
  bool has_ended = false;
  Int events = 0;
  uint64_t sampled_digest = 0;
  uint64_t last_digest = 0;

  std::string sequence_field;
  std::optional<Int> sequence;  // the last number seen
};

}  // namespace lola
