#pragma once

#include <functional>

#include "ir/graph.h"

namespace lolac::interpret {

// The state of an ir::Tally in one machine.
class Tally {
 public:
  using Contribution = std::function<Value(std::span<const Value> entry)>;

  static std::unique_ptr<Tally> make(const ir::Graph& graph, const ir::Node& node);
  virtual ~Tally() = default;

  // `operands` are the values of the node's.
  virtual Value update(const ValueList& operands, const Contribution& contribution) = 0;
};

}  // namespace lolac::interpret
