#pragma once

#include <optional>
#include <string>
#include <vector>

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

// How far the input has been read.
struct TracePosition {
  void start_source(std::string file_name, bool is_past);
  void persist(Archive& archive);

  Int all_events = 0;
  TracePart part;
  bool is_in_past = false;
  bool has_ended = false;
  // The files of earlier runs, so that none is counted twice. Each batch has a copy of this handle.
  std::shared_ptr<const std::vector<TracePart>> earlier =
      std::make_shared<std::vector<TracePart>>();

  std::string sequence_field;
  std::optional<Int> sequence;  // the last number seen
};

}  // namespace lola
