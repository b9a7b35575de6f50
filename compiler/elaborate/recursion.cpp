// Recursive functions. A call is unrolled while the compiler can see it end: under tests that it
// can make itself, or down a structure that it knows. Otherwise the function becomes a Recursion in
// the arguments that change, unless one of those turns out to be needed at compile time.

#include <algorithm>

#include "elaborate/evaluator.h"
#include "elaborate/mentions.h"

namespace lolac::elaborate {
namespace {

constexpr size_t kLongestUnrolledCall = 64;
constexpr size_t kMostConstantCalls = 256;
// Two calls in two branches, as in a merge, would be unrolled exponentially.
constexpr size_t kMostBranchingCalls = 128;

// Restarts an activation as a Recursion, in at least the given arguments.
struct Generalise {
  const Activation* activation;
  std::vector<bool> arguments;
};

bool is_same_function(const Callable::Closure& a, const Callable::Closure& b) {
  return a.lambda == b.lambda && a.scope.frame == b.scope.frame && a.scope.types == b.scope.types;
}

}  // namespace

bool Evaluator::is_recursive(typed::BindingId binding) {
  const auto [entry, is_new] = recursive_.try_emplace(binding);
  if (is_new) entry->second = mentions_itself(source_, binding);
  return entry->second;
}

std::optional<size_t> Evaluator::static_size(const Partial& value) {
  if (const std::optional<Elements> elements = elements_of(value, kLongestUnrolledCall)) {
    return elements->size();
  }
  return std::nullopt;
}

Partial Evaluator::call_recursive(const Callable& function) {
  const auto& closure = std::get<Callable::Closure>(function.callee);
  const auto [parameters, result] = signature(function.type, function.arity);
  Activation call{place_.activation, closure, {}, branch_depth_};
  for (Thunk* argument : function.arguments) call.arguments.push_back(force(argument));
  if (!is_reifiable(result)) return expand(function, std::move(call));
  if (const std::optional<NodeId> folded = fold_recursion(function, call)) return *folded;
  if (branch_depth_ == 0) return expand(function, std::move(call));

  for (const Activation* earlier = call.caller; earlier != nullptr; earlier = earlier->caller) {
    if (!earlier->is_live || !is_same_function(earlier->closure, closure)) continue;
    std::vector<bool> differs = earlier->is_variable;
    differs.resize(function.arity);
    bool can_share = true;
    bool shrinks = false;
    for (size_t i = 0; i < function.arity; ++i) {
      if (call.arguments[i] == earlier->arguments[i]) continue;
      differs[i] = true;
      can_share &= is_reifiable(parameters[i]);
      const std::optional<size_t> size = static_size(call.arguments[i]);
      shrinks |= size && size < static_size(earlier->arguments[i]);
    }
    if (shrinks && earlier->branch_depth != branch_depth_) {
      shrinks = ++unrollings_[closure.lambda].branching_calls <= kMostBranchingCalls;
    }
    call.must_unroll = earlier->must_unroll;
    if (!earlier->level && (call.must_unroll || shrinks || earlier->branch_depth == branch_depth_))
      break;
    if (!can_share) continue;
    if (!earlier->level || differs != earlier->is_variable) throw Generalise{earlier, differs};

    std::vector<NodeId> operands;
    for (size_t i = 0; i < function.arity; ++i) {
      if (differs[i]) operands.push_back(reify(call.arguments[i], parameters[i]));
    }
    if (operands.empty()) operands.push_back(graph_.tuple({}));
    return emit({ir::Recur{*earlier->level}, result, std::move(operands)});
  }
  return expand(function, std::move(call));
}

// A long computation on constants is run as a Recursion, which is far faster than unrolling it.
std::optional<NodeId> Evaluator::fold_recursion(const Callable& function, const Activation& call) {
  const bool is_constant = std::ranges::all_of(call.arguments, [&](const Partial& argument) {
    const auto* node = std::get_if<NodeId>(&argument);
    return node != nullptr && graph_.value_of(*node) != nullptr;
  });
  Unrolling& unrolling = unrollings_[call.closure.lambda];
  if (!is_constant || !unrolling.may_fold || ++unrolling.constant_calls <= kMostConstantCalls) {
    return std::nullopt;
  }
  unrolling.may_fold = false;
  Activation& general = *keep(activations_, {nullptr, call.closure, call.arguments, branch_depth_});
  general.is_variable.assign(function.arity, true);
  const Scoped live(general.is_live, true);
  const Scoped<const Activation*> current(place_.activation, &general);
  try {
    const Outcome outcome = apart([&] { return make_recursion(function, general); });
    const std::optional<NodeId> folded = fold(std::get<NodeId>(*outcome.value));
    unrolling.may_fold = folded.has_value();
    return folded;
  } catch (const NeedsStatic&) {
    return std::nullopt;
  }
}

Partial Evaluator::expand(const Callable& function, Activation call) {
  Activation& activation = *keep(activations_, std::move(call));
  const Scoped live(activation.is_live, true);
  const Scoped<const Activation*> current(place_.activation, &activation);
  for (bool is_general = false;;) {
    try {
      return adopt(apart([&] {
        return is_general ? make_recursion(function, activation)
                          : enter(activation.closure, function.arguments);
      }));
    } catch (const Generalise& request) {
      if (request.activation != &activation) throw;
      activation.is_variable = request.arguments;
      is_general = true;
    } catch (const NeedsStatic&) {
      if (!is_general) throw;
      is_general = false;
      activation.level.reset();
      activation.is_variable.clear();
      activation.must_unroll = true;
    }
  }
}

Partial Evaluator::make_recursion(const Callable& function, Activation& activation) {
  const auto [parameters, result] = signature(function.type, function.arity);
  std::vector<TypeId> variable_types;
  std::vector<NodeId> operands(1);
  for (size_t i = 0; i < function.arity; ++i) {
    if (!activation.is_variable[i]) continue;
    variable_types.push_back(parameters[i]);
    operands.push_back(reify(activation.arguments[i], parameters[i]));
  }
  // Only a Function with a Variable has a level to be called by.
  if (variable_types.empty()) {
    operands.push_back(graph_.tuple({}));
    variable_types.push_back(graph_.type_of(operands.back()));
  }
  activation.level = place_.level + 1;
  operands[0] = make_function(variable_types, result, [&](std::span<const NodeId> variables) {
    std::vector<Thunk*> arguments;
    for (size_t i = 0, next = 0; i < function.arity; ++i) {
      arguments.push_back(
          ready(activation.is_variable[i] ? variables[next++] : activation.arguments[i]));
    }
    return enter(activation.closure, arguments);
  });
  const Span defined = source_.bindings[*activation.closure.recursive_name].span;
  return emit({ir::Recursion{}, result, std::move(operands), defined});
}

}  // namespace lolac::elaborate
