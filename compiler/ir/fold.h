#pragma once

// Evaluation at compile time.

#include "ir/graph.h"

namespace lolac::ir {

// A Variable, and a value for it.
using LoopVariable = std::pair<NodeId, Value>;

// The value of a node that needs no trace, taking from `effort` about one for each turn of a loop.
// Nothing if it faults, as it may never be reached, or if it is too long or too large a job.
// It may use the given Variables of the Functions around it, which come outermost first.
std::optional<Value> fold(Graph& graph, NodeId node, size_t& effort,
                          std::span<const LoopVariable> variables = {});

// The same for one call of a built-in on values.
std::optional<Value> fold(const Builtin& builtin, const Invocation& invocation);

}  // namespace lolac::ir
