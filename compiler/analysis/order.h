#pragma once

#include "analysis/dependencies.h"

namespace lolac::analysis {

// The streams of a machine that are needed, each after those that it reads at [now]. Where it can,
// a container also comes after the other readers of its previous value, which it may then take.
std::vector<ir::StreamId> evaluation_order(const ir::Program& program, const ir::Machine& machine,
                                           const Dependencies& dependencies);

}  // namespace lolac::analysis
