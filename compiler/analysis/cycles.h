#pragma once

#include <span>

#include "analysis/dependencies.h"

namespace lolac::analysis {

using Cycle = std::vector<Access>;

enum class Direction { Future, Past };

// A cycle within a component whose offsets add up to zero, or lead in the given direction.
std::optional<Cycle> find_cycle(const Dependencies& dependencies,
                                std::span<const ir::StreamId> component, Direction direction);

Int total_offset(const Cycle& cycle);

}  // namespace lolac::analysis
