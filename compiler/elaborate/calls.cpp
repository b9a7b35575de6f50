// Application.

#include "elaborate/evaluator.h"

namespace lolac::elaborate {

// A function that has all its arguments is called at once.
Partial Evaluator::callable(Callable function) {
  const bool is_due = function.arguments.size() == function.arity &&
                      !std::holds_alternative<Callable::Spec>(function.callee);
  return is_due ? invoke(function) : keep(callables_, std::move(function));
}

Partial Evaluator::apply(Partial function, std::span<Thunk* const> arguments) {
  while (!arguments.empty()) {
    if (std::holds_alternative<const Choice*>(function)) {
      return for_each_choice(function, [&](const Partial& one) { return apply(one, arguments); });
    }
    Callable applied = *std::get<const Callable*>(function);
    for (; !arguments.empty() && applied.arguments.size() < applied.arity;
         arguments = arguments.subspan(1)) {
      const bool is_strict = !is_lazy(applied, applied.arguments.size());
      applied.arguments.push_back(is_strict ? forced(arguments.front()) : arguments.front());
    }
    function = callable(std::move(applied));
  }
  return function;
}

Partial Evaluator::apply(const Partial& function, std::initializer_list<Partial> arguments) {
  std::vector<Thunk*> thunks;
  for (const Partial& argument : arguments) thunks.push_back(ready(argument));
  return apply(function, thunks);
}

bool Evaluator::is_lazy(const Callable& function, size_t parameter) const {
  if (const auto* closure = std::get_if<Callable::Closure>(&function.callee)) {
    return closure->lambda->parameters[parameter].is_lazy;
  }
  const auto* stream = std::get_if<Callable::Stream>(&function.callee);
  return stream != nullptr && source_.streams[stream->id].parameters[parameter].is_stream;
}

Partial Evaluator::invoke(const Callable& function) {
  if (const auto* closure = std::get_if<Callable::Closure>(&function.callee)) {
    return closure->recursive_name ? call_recursive(function) : enter(*closure, function.arguments);
  }
  if (std::holds_alternative<Callable::Stream>(function.callee)) {
    return read(instantiate_stream(function));
  }
  std::vector<Partial> arguments;
  arguments.reserve(function.arity);
  for (Thunk* argument : function.arguments) arguments.push_back(force(argument));
  if (const auto* foreign = std::get_if<ForeignId>(&function.callee))
    return call_foreign(*foreign, arguments);
  auto [parameters, result] = signature(function.type, function.arity);
  if (const auto* primitive = std::get_if<Callable::Primitive>(&function.callee)) {
    return call_primitive(
        {*primitive->builtin, std::move(arguments), std::move(parameters), result});
  }
  return construct(result, std::get<Callable::Constructor>(function.callee).index,
                   std::move(arguments));
}

Partial Evaluator::enter(const Callable::Closure& closure, std::span<Thunk* const> arguments) {
  Scope scope = closure.scope;
  for (size_t i = 0; i < arguments.size(); ++i) {
    scope = bind(scope, closure.lambda->parameters[i].binding, arguments[i]);
  }
  return evaluate(closure.lambda->body, scope);
}

Partial Evaluator::construct(TypeId type, uint32_t constructor, std::vector<Partial> fields) {
  if (!is_reifiable(type)) return keep(structures_, {type, constructor, std::move(fields)});
  std::vector<NodeId> operands;
  operands.reserve(fields.size());
  for (const Partial& field : fields) operands.push_back(*try_reify(field));
  return graph_.make({ir::Construct{constructor}, type, std::move(operands)});
}

size_t Evaluator::arity_of(TypeId type) const {
  return types_[type].kind == TypeKind::Function ? 1 + arity_of(types_[type].arguments[1]) : 0;
}

// The types of the first `arity` parameters, and of what remains.
std::pair<std::vector<TypeId>, TypeId> Evaluator::signature(TypeId function, size_t arity) {
  std::vector<TypeId> parameters;
  for (; parameters.size() < arity; function = types_[function].arguments[1]) {
    parameters.push_back(types_[function].arguments[0]);
  }
  return {std::move(parameters), function};
}

}  // namespace lolac::elaborate
