#pragma once

// What a stream costs per event.

#include <unordered_set>

#include "ir/program.h"

namespace lolac::analysis {

// Something that takes time in proportion to a container, or a trace, whenever it is evaluated.
struct Visit {
  Span span;
  std::string what;
};

struct Work {
  bool follows_change = false;
  std::vector<Visit> visits;
};

Work work_per_event(const ir::Program& program, ir::StreamId stream);

// The streams of a machine that are evaluated while no Tally falls back on its plain computation.
std::unordered_set<ir::StreamId> usual_streams(const ir::Program& program,
                                               const ir::Machine& machine);

// Whether a stream's value may grow with the trace.
bool accumulates(const ir::Program& program, ir::StreamId stream);

// As ir::walk, but passing over the plain computations that Tallies fall back on, and over what
// is computed Once.
void walk_usual_path(const ir::Graph& graph, std::span<const ir::NodeId> roots,
                     const std::function<void(ir::NodeId)>& visit);

}  // namespace lolac::analysis
