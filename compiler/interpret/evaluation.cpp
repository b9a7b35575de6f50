#include "interpret/evaluation.h"

#include <bit>
#include <stdexcept>

#include "lola/control.h"

namespace lolac::interpret {

using namespace ir;

Evaluation::Evaluation(Machine& machine, const Machine::Moment& now)
    : machine_(machine), now_(now), world_(machine.world()), graph_(world_.graph) {}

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
  callee.level = graph_[function].as<Function>()->level;
  return value(graph_[function].operands.back(), callee.level == 0 ? *callee.outer : callee);
}

Value Evaluation::compute(const Constant& /*form*/, NodeId id, Frame& /*frame*/) {
  return *graph_.value_of(id);
}

Value Evaluation::compute(const Read& read, NodeId id, Frame& frame) {
  const Machine::Moment then = now_ + read.offset;
  const bool is_in_trace = then.instant >= 1 && machine_.trace.reaches(then.instant);
  return is_in_trace ? machine_.value(read.stream, then) : value(graph_[id].operands[0], frame);
}

Value Evaluation::compute(const Slice& slice, NodeId id, Frame& frame) {
  const Int length = value(graph_[id].operands[0], frame).as<Int>();
  ValueList elements;
  for (Int i = 0; i < length && machine_.trace.reaches(now_.instant + i); ++i) {
    elements.push_back(machine_.value(slice.stream, now_ + i));
  }
  return elements;
}

Value Evaluation::compute(const Parameter& parameter, NodeId /*id*/, Frame& /*frame*/) {
  return now_.arguments[parameter.formal];
}

Value Evaluation::compute(const Variable& variable, NodeId /*id*/, Frame& frame) {
  return frame.arguments[variable.position];
}

Value Evaluation::compute(const Call& form, NodeId id, Frame& frame) {
  const std::vector<NodeId>& operands = graph_[id].operands;
  const ValueList arguments = values(operands, frame);
  return form.builtin->evaluate({
      .arguments = {arguments.begin(), arguments.size()},
      .apply =
          [&](size_t function, std::span<const Value> given) {
            return call(operands[function], {.outer = &frame, .arguments = given});
          },
      .shape =
          form.builtin->needs_shape() ? &graph_.shapes.of(graph_.type_of(operands[0])) : nullptr,
      .site = world_.site(id),
  });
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
  return recur({.outer = &frame, .recursion = &node, .site = world_.site(id)},
               std::span(node.operands).subspan(1), frame);
}

Value Evaluation::compute(const Recur& form, NodeId id, Frame& frame) {
  return recur(frame.at(form.level), graph_[id].operands, frame);
}

Value Evaluation::recur(const Frame& like, std::span<const NodeId> arguments, Frame& frame) {
  const ValueList given = values(arguments, frame);
  const lola::CallDepth depth(now_.context, like.site);
  return call(like.recursion->operands[0],
              {like.outer, 0, {given.begin(), given.size()}, like.recursion, like.site});
}

Value Evaluation::compute(const Run& run, NodeId id, Frame& frame) {
  const ir::Machine& inner = world_.program.machines[run.machine];
  std::span<const NodeId> operands = graph_[id].operands;
  Machine::Arguments arguments;
  for (const FormalId formal : inner.own_parameters) {
    arguments.values.push_back({formal, value(operands[0], frame)});
    operands = operands.subspan(1);
  }
  for (const FormalId formal : inner.inherited_parameters) {
    arguments.values.push_back({formal, now_.arguments[formal]});
  }
  const lola::Maybe<Value> result =
      run.events == Run::Events::Lists
          ? run_on_lists(run.machine, arguments, operands, frame)
          : lola::run_innerspec_on(Machine(world_, run.machine), now_.context, arguments,
                                   values(operands, frame)[0].as<lola::Trace>(),
                                   machine_.own_events(now_.instant));
  return result ? Value::just(result.value) : Value::nothing();
}

lola::Maybe<Value> Evaluation::run_on_lists(MachineId inner, const Machine::Arguments& arguments,
                                            std::span<const NodeId> lists, Frame& frame) {
  Int shortest = lists.empty() ? 0 : INT64_MAX;
  bool has_slice = false;
  for (const NodeId list : lists) {
    const bool is_slice = graph_[list].as<Slice>() != nullptr;
    shortest = std::min(shortest, is_slice ? value(graph_[list].operands[0], frame).as<Int>()
                                           : static_cast<Int>(count_of(value(list, frame))));
    has_slice |= is_slice;
  }
  Int next = 0;
  return lola::run_innerspec(Machine(world_, inner), now_.context, arguments, [&](Record& event) {
    if (next >= shortest || (has_slice && !machine_.trace.reaches(now_.instant + next)))
      return false;
    event = {};
    while (event.fields.size() < 2 * world_.program.inputs.size()) event.fields.push_back({});
    for (size_t i = 0; i < lists.size(); ++i) {
      const auto* slice = graph_[lists[i]].as<Slice>();
      event.fields.unshared()[world_.program.machines[inner].fed_inputs[i].index] =
          slice != nullptr ? machine_.value(slice->stream, now_ + next)
                           : value(lists[i], frame).as<ValueList>()[next];
    }
    ++next;
    return true;
  });
}

Value Evaluation::compute(const Tally& /*form*/, NodeId /*id*/, Frame& /*frame*/) {
  throw std::logic_error("the interpreter was given optimised IR");
}

}  // namespace lolac::interpret
