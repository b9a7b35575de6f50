// Names, and the delayed expressions that they stand for.

#include <stdexcept>

#include "elaborate/evaluator.h"

namespace lolac::elaborate {

Thunk* Evaluator::delay(typed::ExprId expr, const Scope& scope) {
  return keep(thunks_, {expr, scope, place_});
}

Thunk* Evaluator::ready(Partial value) { return keep(thunks_, {.outcome = Outcome{{}, value}}); }

// Its obligations are now the caller's, but it still knows how it was written.
Thunk* Evaluator::forced(Thunk* thunk) {
  const Partial value = force(thunk);
  Thunk copy = *thunk;
  copy.outcome = Outcome{{}, value};
  return keep(thunks_, std::move(copy));
}

// A thunk is evaluated once, but its obligations fall on every branch that forces it.
Partial Evaluator::force(Thunk* thunk) {
  if (thunk->outcome) return adopt(*thunk->outcome);
  if (thunk->is_running && thunk->binding) {
    const typed::Binding& binding = source_.bindings[*thunk->binding];
    throw Rejected{diagnose(Problem::CircularBinding, binding.span, binding.name)
                       .help("only a function may mention itself; a stream may, at an offset")};
  }
  Outcome outcome;
  {
    const Scoped running(thunk->is_running, true);
    const Scoped place(place_, thunk->place);
    outcome = apart([&] { return evaluate(*thunk->expr, thunk->scope); });
  }
  const auto* const* function =
      outcome.value ? std::get_if<const Callable*>(&*outcome.value) : nullptr;
  const bool is_lambda =
      std::holds_alternative<typed::Lambda>(source_.expressions[*thunk->expr].form);
  if (function != nullptr && is_lambda && thunk->binding && is_recursive(*thunk->binding)) {
    Callable named = **function;
    std::get<Callable::Closure>(named.callee).recursive_name = thunk->binding;
    outcome.value = keep(callables_, std::move(named));
  }
  return adopt(*(thunk->outcome = std::move(outcome)));
}

Scope Evaluator::bind(Scope scope, typed::BindingId binding, Thunk* thunk) {
  scope.frame = keep(frames_, {scope.frame, binding, thunk});
  return scope;
}

Scope Evaluator::define(Scope scope, std::span<const typed::BindingId> bindings) {
  const Frame* const outer = scope.frame;
  for (const typed::BindingId binding : bindings) scope = bind(scope, binding, nullptr);
  for (Frame* frame = scope.frame; frame != outer; frame = frame->outer) {
    frame->definition = keep(definitions_, {scope, place_});
  }
  return scope;
}

Scope Evaluator::instantiate(Scope scope, std::span<const TypeId> parameters,
                             std::span<const TypeId> arguments) {
  if (parameters.empty()) return scope;
  Substitution types = scope.types != nullptr ? *scope.types : Substitution();
  for (size_t i = 0; i < parameters.size(); ++i)
    types.insert_or_assign(parameters[i], arguments[i]);
  scope.types = keep(substitutions_, std::move(types));
  return scope;
}

Thunk* Evaluator::look_up(typed::BindingId id, const std::vector<TypeId>& type_arguments,
                          const Scope& scope) {
  const typed::Binding& binding = source_.bindings[id];
  const auto make_thunk = [&](const Scope& home, const Place& place) {
    return keep(thunks_, {binding.value, instantiate(home, binding.type_parameters, type_arguments),
                          place, id});
  };
  if (binding.is_global) {
    const Place outermost{.site = place_.site};
    // A standard constant such as `undefined` takes the site of each use.
    const bool is_shared =
        !sources_[binding.span.file].is_standard || types_[binding.type].kind == TypeKind::Function;
    if (!is_shared) return make_thunk({}, outermost);
    Thunk*& thunk = globals_[{id, type_arguments}];
    return thunk != nullptr ? thunk : thunk = make_thunk({}, outermost);
  }
  for (const Frame* frame = scope.frame; frame != nullptr; frame = frame->outer) {
    if (frame->binding != id) continue;
    if (frame->definition == nullptr) return frame->thunk;
    Thunk*& thunk = frame->definition->thunks[type_arguments];
    return thunk != nullptr
               ? thunk
               : thunk = make_thunk(frame->definition->scope, frame->definition->place);
  }
  throw std::logic_error(fmt::format("'{}' is not in scope", binding.name));
}

}  // namespace lolac::elaborate
