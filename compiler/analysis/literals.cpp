#include "analysis/literals.h"

#include <algorithm>
#include <unordered_set>

#include "ir/fold.h"
#include "lola/fault.h"

namespace lolac::analysis {
namespace {

using namespace ir;

// Goes where evaluation may go, and through a loop over a constant list once for each element.
class LiteralChecker {
 public:
  LiteralChecker(const Program& program, Diagnostics& diagnostics)
      : graph_(*program.graph), diagnostics_(diagnostics) {}

  void check(const std::vector<NodeId>& roots) {
    walk(graph_, roots, [&](NodeId id) {
      const Node& node = graph_[id];
      const auto leads_to_check = [&](NodeId operand) { return leading_.contains(operand); };
      if (checker_of(node) != nullptr || std::ranges::any_of(node.operands, leads_to_check))
        leading_.insert(id);
    });
    for (const NodeId root : roots) visit(root, outermost_);
  }

 private:
  struct Turn {
    std::vector<LoopVariable> variables;  // those that are known
    std::unordered_set<NodeId> seen;
  };

  static Builtin::LiteralCheck checker_of(const Node& node) {
    return node.as<Call>() != nullptr ? node.as<Call>()->builtin->check_literal : nullptr;
  }

  void visit(NodeId id, Turn& around) {
    Turn& turn = graph_.facts(id).is_closed() ? outermost_ : around;
    if (!leading_.contains(id) || !turn.seen.insert(id).second) return;
    const Node& node = graph_[id];
    if (node.as<Function>() != nullptr) {
      Turn inner = inside(node, turn);
      return visit(node.operands.back(), inner);
    }
    if (node.as<If>() != nullptr) {
      if (const std::optional<Value> condition = known(node.operands[0], turn))
        return visit(node.operands[condition->as<bool>() ? 1 : 2], turn);
    }
    if (checker_of(node) != nullptr) check_call(node, turn);
    for (const NodeId operand : node.operands) {
      if (!visit_loop(node, operand, turn)) visit(operand, turn);
    }
  }

  // False unless `function` is called on the elements of a known list.
  bool visit_loop(const Node& loop, NodeId function, const Turn& turn) {
    const Node& body = graph_[function];
    const bool takes_elements =
        std::ranges::any_of(std::array{Op::Any, Op::Filter, Op::FindIndex, Op::Fold, Op::Map},
                            [&](Op op) { return loop.calls(op); });
    if (!takes_elements || body.as<Function>() == nullptr || !leading_.contains(function))
      return false;
    const std::optional<Value> list = known(loop.operands.back(), turn);
    if (!list) return false;
    for (const Value& element : list->as<ValueList>()) {
      if (effort_ == 0) break;
      --effort_;
      Turn inner = inside(body, turn);
      // The element is the last Variable; a fold has its state before it.
      inner.variables.emplace_back(body.operands[body.operands.size() - 2], element);
      visit(body.operands.back(), inner);
    }
    return true;
  }

  // A Function's Variables hide any others of its level.
  Turn inside(const Node& function, const Turn& turn) const {
    Turn inner{turn.variables};
    std::erase_if(inner.variables, [&](const LoopVariable& variable) {
      return graph_[variable.first].as<Variable>()->level == function.as<Function>()->level;
    });
    return inner;
  }

  void check_call(const Node& call, const Turn& turn) try {
    if (const std::optional<Value> literal = known(call.operands[0], turn))
      checker_of(call)(*literal);
  } catch (const lola::Fault& fault) {
    diagnostics_.report(Problem::MalformedLiteral, call.site, fault.message);
  }

  std::optional<Value> known(NodeId id, const Turn& turn) {
    return fold(graph_, id, effort_, turn.variables);
  }

  Graph& graph_;
  Diagnostics& diagnostics_;
  std::unordered_set<NodeId> leading_;  // to a call that checks
  Turn outermost_;
  size_t effort_ = 1'000'000;  // what is left for all loops
};

}  // namespace

void check_literals(const Program& program, Diagnostics& diagnostics) {
  LiteralChecker checker(program, diagnostics);
  for (const Machine& machine : program.machines) checker.check(program.roots(machine));
}

}  // namespace lolac::analysis
