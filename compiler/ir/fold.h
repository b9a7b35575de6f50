#pragma once

// Evaluation at compile time.

#include "ir/graph.h"

namespace lolac::ir {

// The value of a node that needs no trace, taking from `effort` about one for each turn of a loop.
// Nothing if it faults, as it may never be reached, or if it is too long or too large a job.
std::optional<Value> fold(Graph& graph, NodeId node, size_t& effort);

// The same for one call of a built-in on values.
std::optional<Value> fold(const Builtin& builtin, const Invocation& invocation);

}  // namespace lolac::ir
