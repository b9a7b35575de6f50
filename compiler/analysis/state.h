#pragma once

// What a checkpoint holds of a program. It is stated in terms of streams, not of how a back end
// keeps them, so that the interpreter and a monitor built at any level read each other's.

#include "analysis/schedule.h"

namespace lolac::analysis {

// The parts are saved in this order. An Over's table, or a Log's history, comes last.
struct SavedStream {
  ir::StreamId id;
  Int past = 0;  // this many values, up to the last instant begun
  // Its known values from this far before the first undecided instant.
  std::optional<Int> timeline;
  // For an Over: the stream whose latest value is the keys of its table, and so is not saved.
  std::optional<ir::StreamId> key_set;
};

std::vector<SavedStream> saved_streams(const ir::Program& program, const Schedule& schedule,
                                       ir::MachineId machine);

// The main machine, its clauses, and their instances to any depth.
// An innerspec never outlasts an instant.
std::vector<ir::MachineId> saved_machines(const ir::Program& program, const Schedule& schedule);

// Two programs with the same description lay out their checkpoints alike.
std::string describe_state(const ir::Program& program, const Schedule& schedule);

}  // namespace lolac::analysis
