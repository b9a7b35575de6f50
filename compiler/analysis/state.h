#pragma once

// What a checkpoint holds of a program. It is stated in terms of streams, not of how a back end
// keeps them.

#include "analysis/schedule.h"
#include "core/state_layout.h"

namespace lolac::analysis {

// Of an unoptimised machine whose streams have been planned.
std::vector<SavedStream> saved_streams(const ir::Program& program, const Schedule& schedule,
                                       ir::MachineId machine);

// The main machine, its clauses, and their instances to any depth.
// An innerspec never outlasts an instant.
std::vector<ir::MachineId> saved_machines(const ir::Program& program, const Schedule& schedule);

// Of an unoptimised program.
lola::StateLayout state_layout(const ir::Program& program, const Schedule& schedule);

}  // namespace lolac::analysis
