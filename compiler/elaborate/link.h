#pragma once

// The second half of elaboration. In the evaluator's draft all machines share one pool of streams;
// here each gets private copies of those that it reaches, and learns which are evaluated at every
// instant, which inputs it needs and which parameters it inherits.

#include "ir/phrases.h"
#include "ir/program.h"
#include "support/diagnostics.h"

namespace lolac::elaborate {

// What some expressions refer to, in the order written.
struct Mentions {
  std::vector<std::pair<ir::StreamId, bool>> streams;  // with whether it is read at an offset
  std::vector<ir::MachineId> machines;
  std::vector<ir::FormalId> parameters;
  std::vector<ir::NodeId> runs;
  size_t nodes = 0;
};

Mentions mentions_of(const ir::Program& program, const std::vector<ir::NodeId>& roots);

// The draft's phrases, unless they are null, become those of the result.
std::optional<ir::Program> link(ir::Program draft, Diagnostics& diagnostics, ir::Phrases* phrases);

}  // namespace lolac::elaborate
