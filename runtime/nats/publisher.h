#pragma once

#include "flags/options.h"
#include "nats/partitioned_log.h"

namespace lola::nats {

// Routes a trace into a log, with all its fields, so that later specifications can read them too.
// The events before a bad line are published. Gives their number.
Int publish(const Program& program, const PartitionedLog& log, Options options, bool marks_end);

}  // namespace lola::nats
