// Calls of built-ins.

#include <algorithm>

#include "elaborate/evaluator.h"
#include "lola/fault.h"

namespace lolac::elaborate {

Partial Evaluator::call_primitive(const PrimitiveCall& call) {
  const std::vector<std::optional<size_t>> arities = call.builtin.parameters();
  for (size_t i = 0; i < call.arguments.size(); ++i) {
    const bool is_structural =
        types_[call.parameter_types[i]].kind == TypeKind::List || call.builtin.evaluate == nullptr;
    if (arities[i] || !is_structural || !std::holds_alternative<const Choice*>(call.arguments[i]))
      continue;
    return for_each_choice(call.arguments[i], [&](const Partial& one) {
      PrimitiveCall chosen = call;
      chosen.arguments[i] = one;
      return call_primitive(chosen);
    });
  }

  const auto operand = [&](size_t i) { return reify(call.arguments[i], call.parameter_types[i]); };
  const TypeKind result = types_[call.type].kind;
  switch (call.builtin.op) {
    case Op::Empty:
      return graph_.constant(call.type, Value::empty_map());
    case Op::FromInt:
      return result == TypeKind::Int ? operand(0)
                                     : emit_call(Op::ToDouble, call.type, {operand(0)});
    case Op::ReadMaybe: {
      const bool is_int = types_[types_[call.type].arguments[0]].kind == TypeKind::Int;
      return emit_call(is_int ? Op::ReadInt : Op::ReadDouble, call.type, {operand(0)});
    }
    case Op::Content:
      if (const std::optional<Partial> content = project(call.arguments[0], 1, 0)) return *content;
      diverge(graph_.text("unreachable"));
    case Op::Error:
      diverge(operand(0));
    case Op::Elems:
    case Op::ToList:
      return list_view(call);
    case Op::RunSpec:
      return run_spec(*std::get<const Callable*>(call.arguments[0]), call.type, false);
    case Op::MaybeRunSpec:
      return run_spec(*std::get<const Callable*>(call.arguments[0]), types_[call.type].arguments[0],
                      true);
    case Op::Concat:
      if (result == TypeKind::String) return emit_call(Op::Join, call.type, {operand(0)});
      break;
    case Op::Any:
    case Op::Filter:
    case Op::FindIndex:
    case Op::Fold:
    case Op::Map:
      return loop(call);
    default:
      break;
  }
  const std::optional<Partial> rearranged = rearrange(call);
  return rearranged ? *rearranged : residual_call(call);
}

Partial Evaluator::call_on_lists(Op op, TypeId type, std::vector<Partial> arguments,
                                 std::vector<TypeId> parameter_types) {
  return call_primitive({builtin(op), std::move(arguments), std::move(parameter_types), type});
}

// `elems` and `toList`, by the type of their argument.
Partial Evaluator::list_view(const PrimitiveCall& call) {
  const Partial& subject = call.arguments[0];
  const Type& container = types_[call.parameter_types[0]];
  if (container.kind == TypeKind::List) return subject;
  if (container.kind == TypeKind::Data) {
    const NodeId is_just = has_constructor(subject, 1);
    if (graph_.is_boolean(is_just, false)) return make_list(call.type, {});
    return make_list(call.type, {{*project(subject, 1, 0), is_just}});
  }
  const NodeId node = std::get<NodeId>(subject);
  if (container.kind == TypeKind::Set) return emit_call(Op::Keys, call.type, {node});
  if (call.builtin.op == Op::Elems) return emit_call(Op::Values, call.type, {node});

  const TypeId pair = types_[call.type].arguments[0];
  const TypeId pairing = types_.make(
      TypeKind::Function,
      {container.arguments[0], types_.make(TypeKind::Function, {container.arguments[1], pair})});
  return call_on_lists(Op::Entries, call.type,
                       {callable({Callable::Constructor{0}, 2, pairing}), subject},
                       {pairing, call.parameter_types[0]});
}

NodeId Evaluator::residual_call(const PrimitiveCall& call) {
  require_reifiable(call.type);
  const std::vector<std::optional<size_t>> arities = call.builtin.parameters();
  std::vector<NodeId> operands;
  for (size_t i = 0; i < call.arguments.size(); ++i) {
    operands.push_back(arities[i]
                           ? reify_function(call.arguments[i], call.parameter_types[i], *arities[i])
                           : reify(call.arguments[i], call.parameter_types[i]));
  }
  const std::optional<NodeId> folded = fold_with_functions(call, operands);
  return folded ? *folded : emit({ir::Call{&call.builtin}, call.type, std::move(operands)});
}

// Runs a loop over constants, with this evaluator for its body.
std::optional<NodeId> Evaluator::fold_with_functions(const PrimitiveCall& call,
                                                     std::span<const NodeId> operands) {
  std::vector<Value> arguments;
  bool has_function = false;
  for (const NodeId operand : operands) {
    const ir::Facts& facts = graph_.facts(operand);
    if (!facts.is_closed() || facts.reads_trace || facts.reads_parameter) return std::nullopt;
    const bool is_function = graph_[operand].as<ir::Function>() != nullptr;
    if (!is_function && graph_.value_of(operand) == nullptr) return std::nullopt;
    arguments.push_back(is_function ? Value() : *graph_.value_of(operand));
    has_function |= is_function;
  }
  if (!has_function) return std::nullopt;

  const auto run_body = [&](size_t index, std::span<const Value> values) {
    const ir::Node& function = graph_[operands[index]];
    std::vector<Thunk*> given;
    for (size_t i = 0; i < values.size(); ++i) {
      given.push_back(ready(graph_.constant(graph_.type_of(function.operands[i]), values[i])));
    }
    if (given.empty()) given.push_back(ready(graph_.tuple({})));
    const NodeId result =
        close(apart([&] { return apply(call.arguments[index], given); }), function.type);
    if (graph_.value_of(result) == nullptr) throw lola::Fault("left for run time");
    return *graph_.value_of(result);
  };
  try {
    return graph_.constant(call.type, call.builtin.evaluate({arguments, run_body}));
  } catch (const lola::Fault&) {
    return std::nullopt;
  }
}

}  // namespace lolac::elaborate
