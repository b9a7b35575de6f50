// The local simplifications that Graph::make applies. None removes a fault or adds one.

#include <algorithm>

#include "ir/fold.h"
#include "support/overloaded.h"

namespace lolac::ir {

std::optional<NodeId> Graph::simplify(const Node& node) {
  return std::visit(Overloaded{
                        [&](const Call&) { return simplify_call(node); },
                        [&](const If&) { return simplify_if(node); },
                        [&](const Construct&) { return simplify_construct(node); },
                        [&](const Field&) { return simplify_field(node); },
                        [&](const Is&) { return simplify_is(node); },
                        [&](const Sequence&) { return simplify_sequence(node); },
                        [](const auto&) { return std::optional<NodeId>(); },
                    },
                    node.form);
}

std::optional<NodeId> Graph::fold(const Node& call) {
  if (types[call.type].kind == TypeKind::Trace) return std::nullopt;
  std::vector<Value> arguments;
  for (const NodeId operand : call.operands) {
    if (value_of(operand) == nullptr) return std::nullopt;
    arguments.push_back(*value_of(operand));
  }
  const Builtin& builtin = *call.as<Call>()->builtin;
  const lola::Shape* shape =
      builtin.needs_shape() ? &shapes.of(type_of(call.operands[0])) : nullptr;
  std::optional<Value> result = ir::fold(builtin, {.arguments = arguments, .shape = shape});
  return result ? std::optional(constant(call.type, std::move(*result))) : std::nullopt;
}

std::optional<NodeId> Graph::simplify_call(const Node& node) {
  if (const std::optional<NodeId> folded = fold(node)) return folded;
  const NodeId first = node.operands[0];
  const Node& operand = nodes_[first];
  if (node.calls(Op::ToDouble) && operand.type == node.type) return first;
  if (node.calls(Op::Attempt) && facts(first).is_harmless()) {
    return tuple({boolean(false), text(""), text(""), operand.operands[0]});
  }
  if (node.calls(Op::Not)) {
    if (operand.calls(Op::Not)) return operand.operands[0];
    if (operand.calls(Op::Equal)) return call(Op::NotEqual, node.type, operand.operands);
    if (operand.calls(Op::NotEqual)) return call(Op::Equal, node.type, operand.operands);
  }
  return std::nullopt;
}

std::optional<NodeId> Graph::simplify_if(const Node& node) {
  const NodeId condition = node.operands[0], then = node.operands[1], otherwise = node.operands[2];
  if (const Value* known = value_of(condition)) return known->as<bool>() ? then : otherwise;
  if (then == otherwise) return sequence({condition}, then);
  if (is_boolean(then, true) && is_boolean(otherwise, false)) return condition;
  if (is_boolean(then, false) && is_boolean(otherwise, true)) {
    return call(Op::Not, node.type, {condition});
  }
  return std::nullopt;
}

std::optional<NodeId> Graph::simplify_construct(const Node& node) {
  ValueList parts;
  for (const NodeId operand : node.operands) {
    if (value_of(operand) == nullptr) return std::nullopt;
    parts.push_back(*value_of(operand));
  }
  if (types[node.type].kind == TypeKind::List) return constant(node.type, std::move(parts));
  const auto tag = static_cast<lola::Tag>(node.as<Construct>()->constructor);
  return constant(node.type, Record{tag, std::move(parts)});
}

std::optional<NodeId> Graph::simplify_field(const Node& node) {
  const auto [constructor, position] = *node.as<Field>();
  const NodeId subject = node.operands[0];
  if (constructor_of(subject) != constructor) return std::nullopt;
  if (const Value* record = value_of(subject)) {
    return constant(node.type, record->as<Record>().fields[position]);
  }
  const std::vector<NodeId>& fields = nodes_[subject].operands;
  return sequence(fields, fields[position]);
}

std::optional<NodeId> Graph::simplify_is(const Node& node) {
  const uint32_t constructor = node.as<Is>()->constructor;
  const NodeId subject = node.operands[0];
  if (const std::optional<uint32_t> known = constructor_of(subject)) {
    return sequence({subject}, boolean(*known == constructor));
  }
  if (types.constructors(type_of(subject)).size() == 1) return sequence({subject}, boolean(true));
  return std::nullopt;
}

std::optional<NodeId> Graph::simplify_sequence(const Node& node) {
  const NodeId result = node.operands.back();
  const std::vector<NodeId> evaluated_anyway = strict_operands(result);
  std::vector<NodeId> kept;
  for (const NodeId effect : std::span(node.operands).first(node.operands.size() - 1)) {
    if (facts(effect).may_fault && effect != result && std::ranges::count(kept, effect) == 0 &&
        std::ranges::count(evaluated_anyway, effect) == 0) {
      kept.push_back(effect);
    }
  }
  if (kept.empty()) return result;
  kept.push_back(result);
  return intern({Sequence{}, node.type, std::move(kept)});
}

}  // namespace lolac::ir
