#include "interpret/evaluation.h"

#include <stdexcept>

#include "support/overloaded.h"

namespace lolac::interpret {

using namespace ir;

Evaluation::Evaluation(Machine& machine, const Machine::Moment& now)
    : ir::Evaluation(machine.world().graph, now.context),
      machine_(machine),
      now_(now),
      world_(machine.world()) {}

Value Evaluation::observe(NodeId id, Frame& frame) {
  const Overloaded observe_form{
      [&](const Read& read) { return compute(read, id, frame); },
      [&](const Slice& slice) { return compute(slice, id, frame); },
      [&](const Run& run) { return compute(run, id, frame); },
      [&](const Parameter& parameter) { return now_.arguments[parameter.formal]; },
      [](const auto&) -> Value {
        throw std::logic_error("the interpreter was given optimised IR");
      },
  };
  return std::visit(observe_form, graph_[id].form);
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

}  // namespace lolac::interpret
