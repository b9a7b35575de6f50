#pragma once

// Lays the graph of an expression out in nested blocks. Each term goes into the innermost block
// that holds all its uses, and out of any loop that it does not depend on.

#include <deque>
#include <span>

#include "ir/graph.h"

namespace lolac::codegen {

struct Term;

// The whole expression, a branch, or the body of a Function.
struct Block {
  Block* parent = nullptr;
  size_t depth = 0;
  bool repeats = false;
  std::vector<Term*> shared;  // the terms placed here that need a name
};

// A node, in one activation of the Functions around it.
struct Term {
  ir::NodeId node;
  std::vector<Term*> operands;  // of a Function, only its body
  Block* block = nullptr;
  bool is_shared = false;        // used twice, or used from inside a loop
  const Term* binder = nullptr;  // the innermost Function that it depends on
  Block* body = nullptr;         // of a Function
  size_t uses = 0;
};

class Placement {
 public:
  // A node for which `is_free` holds costs nothing to repeat, and is never shared.
  Placement(const ir::Graph& graph, std::span<const ir::NodeId> roots,
            const std::function<bool(ir::NodeId)>& is_free);

  const std::vector<Term*>& roots() const { return roots_; }

 private:
  struct Activation;

  Term* build(ir::NodeId id, Activation& activation);
  void place(Term& term);
  Block* nest(Block* parent, bool repeats);

  const ir::Graph& graph_;
  const std::function<bool(ir::NodeId)>& is_free_;
  std::deque<Term> terms_;
  std::deque<Block> blocks_;
  std::vector<Term*> finished_;  // operands first
  std::vector<Term*> roots_;
};

// Whether evaluating `term` evaluates the operand at a position.
bool is_strict_in(const ir::Graph& graph, const Term& term, size_t position);

}  // namespace lolac::codegen
