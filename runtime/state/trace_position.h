#pragma once

#include <optional>
#include <string>
#include <vector>

#include "state/log_position.h"
#include "state/trace_part.h"

namespace lola {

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

  std::shared_ptr<const LogPosition> log;  // with --follow
};

}  // namespace lola
