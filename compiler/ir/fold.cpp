#include "ir/fold.h"

#include <algorithm>

#include "ir/evaluation.h"
#include "lola/fault.h"

namespace lolac::ir {
namespace {

// Larger values are left for run time.
constexpr size_t kLargestFolded = 200'000;

size_t bulk_of(const Value& value) {
  return value.is<String>() ? value.as<String>().view().size() : count_of(value);
}

bool is_long_range(std::span<const Value> bounds) {
  const auto number = [](const Value& value) {
    return value.is<Int>() ? static_cast<double>(value.as<Int>()) : value.as<double>();
  };
  const double step = bounds.size() == 3 ? number(bounds[1]) - number(bounds[0]) : 1;
  return !((number(bounds.back()) - number(bounds[0])) / step < kLargestFolded);
}

struct Abandoned {};

class Folding final : public Evaluation {
 public:
  Folding(Graph& graph, lola::Context& context, size_t& effort)
      : Evaluation(graph, context), effort_(effort) {}

  // Each of the variables is of another Function.
  Value run_with(NodeId node, std::span<const LoopVariable> variables, Frame* outer = nullptr) {
    Frame outermost;
    Frame& frame = outer != nullptr ? *outer : outermost;
    if (variables.empty()) return value(node, frame);
    const auto& [variable, given] = variables.front();
    const auto [level, position] = *graph_[variable].as<Variable>();
    const std::vector<Value> arguments(position + 1, given);
    Frame inner{&frame, level, arguments};
    return run_with(node, variables.subspan(1), &inner);
  }

 private:
  Value observe(NodeId /*id*/, Frame& /*frame*/) override { throw Abandoned{}; }
  lola::Site site(NodeId /*id*/) override { return nullptr; }
  void note_call() override { spend(1); }

  Value invoke(const Builtin& builtin, const Invocation& invocation) override {
    std::optional<Value> result = fold(builtin, invocation);
    if (!result) throw Abandoned{};
    if (builtin.cost == Cost::Linear || builtin.op == Op::Range) {
      spend(std::max(bulk_of(invocation.arguments.back()), bulk_of(*result)) / kElementsPerTurn);
    }
    return std::move(*result);
  }

  void spend(size_t amount) {
    if (amount > effort_) throw Abandoned{};
    effort_ -= amount;
  }

  // That a built-in gets through in the time of one turn.
  static constexpr size_t kElementsPerTurn = 32;

  size_t& effort_;
};

// Whether those are all that a node needs from the Functions around it.
bool needs_only(const Graph& graph, NodeId node, std::span<const LoopVariable> variables) {
  const uint64_t levels = graph.facts(node).free_levels;
  if (levels == 0 || variables.empty()) return levels == 0;
  bool is_given = true;
  walk(graph, {&node, 1}, [&](NodeId id) {
    const bool is_free = (graph.facts(id).free_levels & levels) != 0;
    if (is_free && (graph[id].as<Variable>() != nullptr || graph[id].as<Recur>() != nullptr))
      is_given &= std::ranges::count(variables, id, &LoopVariable::first) > 0;
  });
  return is_given;
}

}  // namespace

std::optional<Value> fold(Graph& graph, NodeId node, size_t& effort,
                          std::span<const LoopVariable> variables) {
  const Facts& facts = graph.facts(node);
  if (facts.reads_trace || facts.reads_parameter || graph.kind_of(node) == TypeKind::Trace ||
      !needs_only(graph, node, variables)) {
    return std::nullopt;
  }
  lola::Context context({});
  try {
    return Folding(graph, context, effort).run_with(node, variables);
  } catch (const Abandoned&) {
    return std::nullopt;
  } catch (const lola::Fault&) {
    return std::nullopt;
  }
}

std::optional<Value> fold(const Builtin& builtin, const Invocation& invocation) {
  if (builtin.op == Op::Range && is_long_range(invocation.arguments)) return std::nullopt;
  try {
    Value result = builtin.evaluate(invocation);
    return bulk_of(result) <= kLargestFolded ? std::optional(std::move(result)) : std::nullopt;
  } catch (const lola::Fault&) {
    return std::nullopt;
  }
}

}  // namespace lolac::ir
