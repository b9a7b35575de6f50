#include "ir/evaluation.h"

#include <bit>

#include "lola/control.h"

namespace lolac::ir {

Value Evaluation::run(NodeId root, std::span<const Value> arguments) {
  Frame outermost;
  return arguments.empty() ? value(root, outermost)
                           : call(root, {.outer = &outermost, .arguments = arguments});
}

Value Evaluation::value(NodeId id, Frame& frame) {
  const Node& node = graph_[id];
  Frame& home = frame.at(std::bit_width(graph_.facts(id).free_levels | 1) - 1);
  const auto evaluate = [&] {
    return std::visit([&](const auto& form) { return compute(form, id, home); }, node.form);
  };
  if (node.operands.empty()) return evaluate();
  if (const auto known = home.known.find(id); known != home.known.end()) return known->second;
  return home.known.emplace(id, evaluate()).first->second;
}

ValueList Evaluation::values(std::span<const NodeId> nodes, Frame& frame) {
  ValueList all = ValueList::with_capacity(nodes.size());
  for (const NodeId node : nodes) all.push_back(value(node, frame));
  return all;
}

Value Evaluation::call(NodeId function, Frame callee) {
  note_call();
  callee.level = graph_[function].as<Function>()->level;
  return value(graph_[function].operands.back(), callee.level == 0 ? *callee.outer : callee);
}

Value Evaluation::compute(const Constant& /*form*/, NodeId id, Frame& /*frame*/) {
  return *graph_.value_of(id);
}

Value Evaluation::compute(const Variable& variable, NodeId /*id*/, Frame& frame) {
  return frame.arguments[variable.position];
}

Value Evaluation::compute(const Call& form, NodeId id, Frame& frame) {
  const std::vector<NodeId>& operands = graph_[id].operands;
  const ValueList arguments = values(operands, frame);
  const auto apply = [&](size_t function, std::span<const Value> given) {
    return call(operands[function], {.outer = &frame, .arguments = given});
  };
  const lola::Shape* shape =
      form.builtin->needs_shape() ? &graph_.shapes.of(graph_.type_of(operands[0])) : nullptr;
  return invoke(*form.builtin, {{arguments.begin(), arguments.size()},
                                apply,
                                shape,
                                site(id),
                                &context_,
                                form.builtin->memo.empty() ? nullptr : memo(id)});
}

Value Evaluation::compute(const If& /*form*/, NodeId id, Frame& frame) {
  const std::vector<NodeId>& operands = graph_[id].operands;
  return value(operands[value(operands[0], frame).as<bool>() ? 1 : 2], frame);
}

Value Evaluation::compute(const Construct& construct, NodeId id, Frame& frame) {
  ValueList parts = values(graph_[id].operands, frame);
  if (graph_.kind_of(id) == TypeKind::List) return parts;
  return Record{static_cast<lola::Tag>(construct.constructor), std::move(parts)};
}

Value Evaluation::compute(const Field& field, NodeId id, Frame& frame) {
  const Record record = value(graph_[id].operands[0], frame).as<Record>();
  if (record.tag != field.constructor)
    lola::fail("a field of another constructor was read", nullptr);
  return record.fields[field.position];
}

Value Evaluation::compute(const Is& is, NodeId id, Frame& frame) {
  return value(graph_[id].operands[0], frame).as<Record>().tag == is.constructor;
}

Value Evaluation::compute(const Sequence& /*form*/, NodeId id, Frame& frame) {
  const ValueList all = values(graph_[id].operands, frame);
  return all[all.size() - 1];
}

// Whatever takes a Function calls it.
Value Evaluation::compute(const Function& /*form*/, NodeId /*id*/, Frame& /*frame*/) { return {}; }

Value Evaluation::compute(const Recursion& /*form*/, NodeId id, Frame& frame) {
  const Node& node = graph_[id];
  return recur({.outer = &frame, .recursion = &node, .site = site(id)},
               std::span(node.operands).subspan(1), frame);
}

Value Evaluation::compute(const Recur& form, NodeId id, Frame& frame) {
  return recur(frame.at(form.level), graph_[id].operands, frame);
}

Value Evaluation::recur(const Frame& like, std::span<const NodeId> arguments, Frame& frame) {
  const ValueList given = values(arguments, frame);
  const lola::CallDepth depth(context_, like.site);
  return call(like.recursion->operands[0],
              {like.outer, 0, {given.begin(), given.size()}, like.recursion, like.site});
}

}  // namespace lolac::ir
