#pragma once

#include "analysis/schedule.h"

namespace lolac::analysis {

// Reports a key that is not a function of the event alone, and an `until` that looks ahead.
void check_partition(const ir::Program& program, const Schedule& schedule,
                     Diagnostics& diagnostics);

}  // namespace lolac::analysis
