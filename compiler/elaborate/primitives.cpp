// Calls of built-ins and of foreign functions.

#include <algorithm>

#include "elaborate/evaluator.h"
#include "ir/fold.h"

namespace lolac::elaborate {

NodeId Evaluator::call_foreign(ForeignId id, std::span<const Partial> arguments) {
  const ForeignFunction& function = source_.foreign.functions[id];
  std::vector<NodeId> operands;
  operands.reserve(arguments.size());
  for (size_t i = 0; i < arguments.size(); ++i)
    operands.push_back(reify(arguments[i], function.parameters[i]));
  return emit({ir::ForeignCall{id}, function.result, std::move(operands), place_.site});
}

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
    case Op::MapValues:
    case Op::Restrict:
    case Op::RestrictKeys:
      return loop_over_entries(call);
    case Op::CommonIndices:
      return common_indices(call);
    case Op::SortBy:
      return sort(call);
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
  operands.reserve(call.arguments.size());
  for (size_t i = 0; i < call.arguments.size(); ++i) {
    operands.push_back(arities[i]
                           ? reify_function(call.arguments[i], call.parameter_types[i], *arities[i])
                           : reify(call.arguments[i], call.parameter_types[i]));
  }
  if (std::ranges::none_of(arities, &std::optional<size_t>::has_value)) {
    return emit({ir::Call{&call.builtin}, call.type, std::move(operands)});
  }
  const Outcome outcome =
      apart([&] { return emit({ir::Call{&call.builtin}, call.type, std::move(operands)}); });
  const std::optional<NodeId> folded = fold(std::get<NodeId>(*outcome.value));
  return folded ? *folded : std::get<NodeId>(adopt(outcome));
}

// A small job is done even when large ones have used up the effort.
std::optional<NodeId> Evaluator::fold(NodeId node) {
  constexpr size_t kLeastEffort = 1000;
  folding_effort_ = std::max(folding_effort_, kLeastEffort);
  std::optional<Value> value = ir::fold(graph_, node, folding_effort_);
  if (!value) return std::nullopt;
  return graph_.constant(graph_.type_of(node), std::move(*value));
}

// A loop over a set or a map, unrolled if that is constant and the function needs to know it.
Partial Evaluator::loop_over_entries(const PrimitiveCall& call) try {
  return residual_call(call);
} catch (const NeedsStatic&) {
  const NodeId container = std::get<NodeId>(call.arguments[1]);
  if (graph_.value_of(container) == nullptr) throw;
  const ValueList parts = parts_of(*graph_.value_of(container));
  const std::vector<TypeId> part_types = types_[call.parameter_types[1]].arguments;
  const bool is_filter = call.builtin.op != Op::MapValues;
  NodeId result = is_filter ? container : graph_.constant(call.type, Value::empty_map());
  for (size_t first = 0; first < parts.size(); first += 2) {
    Partial image = call.arguments[0];
    for (size_t i = 0; i < part_types.size(); ++i) {
      image = apply(image, {graph_.constant(part_types[i], parts[first + i])});
    }
    const NodeId key = graph_.constant(part_types[0], parts[first]);
    result = is_filter ? graph_.choose(boolean(image), result,
                                       graph_.call(Op::Erase, call.type, {key, result}))
                       : graph_.call(Op::MapInsert, call.type, {key, *try_reify(image), result});
  }
  return result;
}

}  // namespace lolac::elaborate
