#include "interpret/evaluation.h"

#include <stdexcept>

#include "interpret/machine.h"
#include "lola/control.h"
#include "support/overloaded.h"

namespace lolac::interpret {

Evaluation::Evaluation(Environment& environment, Instant now)
    : ir::Evaluation(environment.world().graph, environment.context()),
      now_(now),
      environment_(environment) {}

Value Evaluation::observe(ir::NodeId id, Frame& frame) {
  const Overloaded observe_form{
      [&](const ir::Read& form) { return read(form, id, frame); },
      [&](const ir::Slice& form) { return slice(form, id, frame); },
      [&](const ir::Parameter& parameter) { return environment_.parameter(parameter.formal); },
      [&](const ir::RunSpec&) { return run_innerspec(id, frame); },
      [&](const ir::Once& form) { return once(form, id, frame); },
      [&](const ir::Tally&) { return tally(id, frame); },
      [](const ir::ForeignCall&) -> Value { throw std::logic_error("C++ cannot be interpreted"); },
      [](const ir::Pure auto&) -> Value { throw std::logic_error("a pure form was observed"); },
  };
  return std::visit(observe_form, graph_[id].form);
}

Value Evaluation::read(const ir::Read& form, ir::NodeId id, Frame& frame) {
  const Instant then = now_ + form.offset;
  return environment_.reaches(then) ? environment_.value(form.stream, then)
                                    : value(graph_[id].operands[0], frame);
}

Value Evaluation::slice(const ir::Slice& form, ir::NodeId id, Frame& frame) {
  const Int length = value(graph_[id].operands[0], frame).as<Int>();
  return environment_.slider(id).slice(environment_, now_, length, [&](Int position) {
    return environment_.value(form.stream, now_ + position);
  });
}

Value Evaluation::once(const ir::Once& form, ir::NodeId id, Frame& frame) {
  const ir::Node& function = graph_[graph_[id].operands[0]];
  return lola::once<Value>(environment_.context(), form.slot, graph_.shapes.of(function.type),
                           [&] { return value(function.operands.back(), frame); });
}

Value Evaluation::tally(ir::NodeId id, Frame& frame) {
  const ir::Node& function = graph_[graph_[id].operands[1]];
  const auto contribution = [&](std::span<const Value> entry) {
    Frame callee{&frame, function.as<ir::Function>()->level, entry};
    return value(function.operands.back(), callee);
  };
  const ValueList operands = values(graph_[id].operands, frame);
  return environment_.tally(id).update(operands, contribution);
}

Value Evaluation::run_innerspec(ir::NodeId id, Frame& frame, const ObserveWith& observe_with) {
  const ir::RunSpec& run = *graph_[id].as<ir::RunSpec>();
  const ir::Machine& inner = environment_.world().program.machines[run.machine];
  const std::span<const ir::NodeId> operands = graph_[id].operands;
  const ValueList own = values(operands.first(inner.own_parameters.size()), frame);
  const std::span<const ir::NodeId> events = operands.subspan(own.size());
  const auto start = [&] {
    Machine machine(environment_.nested(run.machine, {own.begin(), own.size()}));
    if (observe_with) machine.trace.observer = observe_with(machine.setup());
    return machine;
  };

  lola::Context& context = environment_.context();
  lola::Maybe<Value> result;
  if (run.events == ir::RunSpec::Events::Lists) {
    auto next = events_of_lists(inner, events, frame);
    result = lola::run_innerspec(start(), context, {}, std::move(next));
  } else {
    const Value trace = values(events, frame)[0];
    result = lola::run_innerspec_on(start(), context, {}, trace.as<lola::Trace>(),
                                    environment_.own_events(now_));
  }
  return result ? Value::just(result.value) : Value::nothing();
}

// A slice is read only as far as the innerspec gets.
std::function<bool(Event&)> Evaluation::events_of_lists(const ir::Machine& inner,
                                                        std::span<const ir::NodeId> lists,
                                                        Frame& frame) {
  Int shortest = lists.empty() ? 0 : INT64_MAX;
  bool has_slice = false;
  for (const ir::NodeId list : lists) {
    const bool is_slice = graph_[list].as<ir::Slice>() != nullptr;
    shortest = std::min(shortest, is_slice ? value(graph_[list].operands[0], frame).as<Int>()
                                           : static_cast<Int>(count_of(value(list, frame))));
    has_slice |= is_slice;
  }
  return [=, this, &inner, &frame, next = Int{0}](Event& event) mutable {
    if (next >= shortest || (has_slice && !environment_.reaches(now_ + next))) return false;
    const World& world = environment_.world();
    event = {world.blank_record()};
    for (size_t i = 0; i < lists.size(); ++i) {
      const auto* slice = graph_[lists[i]].as<ir::Slice>();
      event.record.fields.unshared()[inner.fed_inputs[i].index] =
          slice != nullptr ? environment_.value(slice->stream, now_ + next)
                           : value(lists[i], frame).as<ValueList>()[next];
    }
    if (has_slice) {
      const Event& source = environment_.event(now_ + next);
      event.origin = source.origin;
      event.is_recalled = source.is_recalled;
    } else if (world.origins == World::Origins::Tracked) {
      event.origin = std::make_shared<Origin>(Origin{.number = next + 1});
    }
    ++next;
    return true;
  };
}

}  // namespace lolac::interpret
