// Branches, strictness, and the passage from partial values to IR.

#include <algorithm>

#include "elaborate/evaluator.h"

namespace lolac::elaborate {
namespace {

// Lifts the obligations that evaluating `node` meets. Those missed cost a Sequence and no more.
void discharge(const ir::Graph& graph, Obligations& obligations, NodeId node, int reach = 4) {
  if (!graph.facts(node).may_fault || std::erase(obligations, node) > 0 || reach == 0) return;
  for (const NodeId operand : graph.strict_operands(node)) {
    discharge(graph, obligations, operand, reach - 1);
  }
}

}  // namespace

void Evaluator::oblige(NodeId node) {
  if (!graph_.facts(node).may_fault || std::ranges::count(obligations_, node) > 0) return;
  discharge(graph_, obligations_, node);
  obligations_.push_back(node);
}

NodeId Evaluator::emit(ir::Node node) {
  if (const auto* call = node.as<ir::Call>()) {
    const bool names_site = call->builtin->cpp.find("%site") != std::string_view::npos;
    const bool is_plain = call->builtin->faults == Faults::OnInt && !ir::call_faults(graph_, node);
    if ((names_site && !is_plain) || call->builtin->cost == Cost::Linear) node.site = place_.site;
  }
  const NodeId id = graph_.make(std::move(node));
  oblige(id);
  return id;
}

NodeId Evaluator::emit_call(Op op, TypeId type, std::vector<NodeId> operands) {
  return emit({ir::Call{&builtin(op)}, type, std::move(operands)});
}

void Evaluator::diverge(NodeId message) {
  emit_call(Op::Error, types_.make(TypeKind::Tuple), {message});
  throw Diverged{};
}

Outcome Evaluator::apart(const Work& work) {
  const Scoped obligations(obligations_, {});
  try {
    const Partial value = work();
    return {std::move(obligations_), value};
  } catch (const Diverged&) {
    return {std::move(obligations_), std::nullopt};
  }
}

Outcome Evaluator::in_branch(const Work& work) {
  const Scoped depth(branch_depth_, branch_depth_ + 1);
  return apart(work);
}

Partial Evaluator::adopt(const Outcome& outcome) {
  for (const NodeId node : outcome.obligations) oblige(node);
  if (!outcome.value) throw Diverged{};
  return *outcome.value;
}

NodeId Evaluator::close(Outcome outcome, TypeId type) {
  NodeId result;
  if (outcome.value) {
    result = reify(*outcome.value, type);
  } else {
    const ir::Node& last = graph_[outcome.obligations.back()];
    const bool is_error = last.calls(Op::Error);
    if (is_error) outcome.obligations.pop_back();
    result =
        graph_.call(Op::Error, type, {is_error ? last.operands[0] : graph_.text("unreachable")},
                    is_error ? last.site : place_.site);
  }
  discharge(graph_, outcome.obligations, result);
  return graph_.sequence(std::move(outcome.obligations), result);
}

NodeId Evaluator::effects_of(const Outcome& outcome) {
  return graph_.sequence(outcome.obligations, graph_.tuple({}));
}

Partial Evaluator::branch(NodeId condition, const Work& then, const Work& otherwise) {
  if (const Value* known = graph_.value_of(condition))
    return known->as<bool>() ? then() : otherwise();
  const Outcome first = in_branch(then);
  return merge(condition, first, in_branch(otherwise));
}

Partial Evaluator::merge(NodeId condition, const Outcome& then, const Outcome& otherwise) {
  const std::optional<Partial>& some = then.value ? then.value : otherwise.value;
  if (const std::optional<NodeId> sample = some ? try_reify(*some) : std::nullopt) {
    const TypeId type = graph_.type_of(*sample);
    return emit({ir::If{}, type, {condition, close(then, type), close(otherwise, type)}});
  }
  oblige(graph_.choose(condition, effects_of(then), effects_of(otherwise)));
  if (!some) throw Diverged{};
  if (!then.value || !otherwise.value || then.value == otherwise.value) return *some;
  return keep(choices_, {condition, *then.value, *otherwise.value});
}

Partial Evaluator::for_each_choice(const Partial& value,
                                   const std::function<Partial(const Partial&)>& use) {
  const auto* const* choice = std::get_if<const Choice*>(&value);
  if (choice == nullptr) return use(value);
  spend_step(place_.site);
  return branch((*choice)->condition, [&] { return for_each_choice((*choice)->then, use); },
                [&] { return for_each_choice((*choice)->otherwise, use); });
}

bool Evaluator::is_reifiable(TypeId type) {
  const auto [entry, is_new] = reifiable_.try_emplace(type);
  if (is_new) {
    entry->second =
        types_[type].kind == TypeKind::Trace ||
        !(types_.contains(type, TypeKind::Function) || types_.contains(type, TypeKind::Trace) ||
          types_.contains(type, TypeKind::Spec));
  }
  return entry->second;
}

std::optional<NodeId> Evaluator::try_reify(const Partial& value) {
  if (const auto* node = std::get_if<NodeId>(&value)) return *node;
  const auto* const* spine = std::get_if<const Spine*>(&value);
  if (spine == nullptr || !is_reifiable((*spine)->type)) return std::nullopt;
  NodeId list = graph_.constant((*spine)->type, ValueList());
  for (const auto& [element, guard] : (*spine)->elements) {
    const NodeId longer = graph_.call(Op::Snoc, (*spine)->type, {list, *try_reify(element)});
    list = guard ? graph_.choose(*guard, longer, list) : longer;
  }
  return list;
}

NodeId Evaluator::reify(const Partial& value, TypeId type) {
  require_reifiable(type);
  return *try_reify(value);
}

void Evaluator::require_reifiable(TypeId type) {
  if (is_reifiable(type)) return;
  throw NeedsStatic{diagnose(Problem::RunTimeFunction, place_.site, types_.show(type))
                        .help("functions and traces are resolved by the compiler: they cannot be "
                              "kept in a set, a map, or a list whose length depends on the trace")};
}

NodeId Evaluator::make_function(std::span<const TypeId> parameters, TypeId result,
                                const std::function<Partial(std::span<const NodeId>)>& body) {
  const ir::Level level = parameters.empty() ? 0 : place_.level + 1;
  if (level > ir::kDeepestLevel) {
    throw Rejected{diagnose(Problem::EndlessExpansion, place_.site,
                            fmt::format("{} nested loops", ir::kDeepestLevel))};
  }
  require_reifiable(result);
  std::vector<NodeId> variables;
  for (const TypeId type : parameters) {
    require_reifiable(type);
    variables.push_back(
        graph_.make({ir::Variable{level, static_cast<uint32_t>(variables.size())}, type}));
  }
  const Scoped inside(place_.level, std::max(level, place_.level));
  return graph_.function(level, variables,
                         close(in_branch([&] { return body(variables); }), result));
}

// With no arity, the function is one of () and becomes a Function of nothing.
NodeId Evaluator::reify_function(const Partial& function, TypeId type, size_t arity) {
  auto [parameters, result] = signature(type, std::max<size_t>(arity, 1));
  parameters.resize(arity);
  return make_function(parameters, result, [&](std::span<const NodeId> variables) {
    std::vector<Thunk*> arguments;
    for (const NodeId variable : variables) arguments.push_back(ready(variable));
    if (arguments.empty()) arguments.push_back(ready(graph_.tuple({})));
    return apply(function, arguments);
  });
}

}  // namespace lolac::elaborate
