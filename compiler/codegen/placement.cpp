#include "codegen/placement.h"

#include <bit>

namespace lolac::codegen {
namespace {

using namespace ir;

Block* common_ancestor(Block* a, Block* b) {
  while (a != b) (a->depth > b->depth ? a : b) = (a->depth > b->depth ? a : b)->parent;
  return a;
}

void add_use(Term& term, Block* block) {
  term.block = term.uses++ == 0 ? block : common_ancestor(term.block, block);
}

}  // namespace

struct Placement::Activation {
  Activation* outer = nullptr;
  Level level = 0;
  const Term* function = nullptr;
  std::unordered_map<NodeId, Term*> terms;

  Activation& at(Level wanted) { return level == wanted ? *this : outer->at(wanted); }
};

bool is_strict_in(const Graph& graph, const Term& term, size_t position) {
  return position < traits_of(graph[term.node]).strict_operands;
}

Placement::Placement(const Graph& graph, std::span<const NodeId> roots,
                     const std::function<bool(NodeId)>& is_free)
    : graph_(graph), is_free_(is_free) {
  Activation outermost;
  Block* top = &blocks_.emplace_back();
  for (const NodeId root : roots) add_use(*roots_.emplace_back(build(root, outermost)), top);
  for (size_t i = finished_.size(); i-- > 0;) place(*finished_[i]);
}

Term* Placement::build(NodeId id, Activation& activation) {
  const Node& node = graph_[id];
  const auto* function = node.as<Function>();
  Activation& home = activation.at(std::bit_width(graph_.facts(id).free_levels | 1) - 1);
  const bool can_share = function == nullptr && !is_free_(id);
  if (const auto known = home.terms.find(id); known != home.terms.end()) return known->second;

  Term& term = terms_.emplace_back(Term{.node = id, .binder = home.function});
  if (function != nullptr) {
    Activation inner{&home, function->level, &term};
    term.operands.push_back(build(node.operands.back(), function->level == 0 ? home : inner));
  } else {
    for (const NodeId operand : node.operands) {
      // An innerspec reads a slice element by element, so only its length is computed.
      const bool is_streamed =
          node.as<RunSpec>() != nullptr && graph_[operand].as<Slice>() != nullptr;
      term.operands.push_back(build(is_streamed ? graph_[operand].operands[0] : operand, home));
    }
  }
  if (can_share) home.terms.emplace(id, &term);
  return finished_.emplace_back(&term);
}

void Placement::place(Term& term) {
  const auto* function = graph_[term.node].as<Function>();
  if (function == nullptr && !is_free_(term.node)) {
    term.is_shared = term.uses > 1;
    const Block* home = term.binder != nullptr ? term.binder->body : &blocks_.front();
    for (Block* block = term.block; block != home; block = block->parent) {
      if (!block->repeats) continue;
      term.block = block->parent;
      term.is_shared = true;
    }
    if (term.is_shared) term.block->shared.push_back(&term);
  }
  if (function != nullptr)
    return add_use(*term.operands[0], term.body = nest(term.block, function->level > 0));
  for (size_t i = 0; i < term.operands.size(); ++i) {
    add_use(*term.operands[i],
            is_strict_in(graph_, term, i) ? term.block : nest(term.block, false));
  }
}

Block* Placement::nest(Block* parent, bool repeats) {
  return &blocks_.emplace_back(Block{parent, parent->depth + 1, repeats});
}

}  // namespace lolac::codegen
