#pragma once

#include <span>

#include "analysis/dependencies.h"
#include "support/diagnostics.h"

namespace lolac::analysis {

enum class Future { Bounded, Unbounded, IllFormed };

// Judges the cycles and slices of one component, and shows the accesses that make it ill formed.
Future check_component(const ir::Program& program, const Dependencies& dependencies,
                       std::span<const ir::StreamId> component, bool allows_unbounded,
                       Diagnostics& diagnostics);

}  // namespace lolac::analysis
