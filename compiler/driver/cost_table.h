#pragma once

#include <iosfwd>

#include "driver/pipeline.h"

namespace lolac::driver {

// What `lolac check` prints: each stream's latency, memory and time per event, and then every
// expression that visits a whole container.
void print_cost_table(const ScheduledProgram& scheduled, const Sources& sources, std::ostream& out);

}  // namespace lolac::driver
