#pragma once

#include "ir/program.h"

namespace lolac::optimize {

// A list, set or map as a function of the entries of one container.
struct Pipeline {
  ir::NodeId source;
  std::vector<ir::NodeId> variables;  // an entry of the source
  std::vector<ir::NodeId> item;       // what becomes of it: an element, or a key and a value
  ir::NodeId is_kept;                 // a condition that also meets every fault on the way
};

// Follows `map`, `filter`, `elems` and the like back to a container that changes little from one
// instant to the next. Nothing if there is no such container.
std::optional<Pipeline> trace_pipeline(ir::Program& program, ir::NodeId container);

}  // namespace lolac::optimize
