#include "recording/evaluation.h"

#include "lola/nested.h"
#include "recording/journal.h"
#include "recording/tally.h"

namespace lolac::recording {

using ir::NodeId;

Evaluation::Evaluation(Run& run, Instant now)
    : ir::Evaluation(run.setup().graph, run.setup().context), run_(run), now_(now) {}

Value Evaluation::observe(NodeId id, Frame& frame) {
  const ir::Node& node = graph_[id];
  if (const auto* form = node.as<ir::Read>()) return read(*form, id, frame);
  if (const auto* form = node.as<ir::Slice>()) return slice(*form, id, frame);
  if (const auto* form = node.as<ir::Parameter>()) return run_.argument(form->formal);
  return node.as<ir::Tally>() != nullptr ? tally(id, frame) : innerspec(id, frame);
}

Value Evaluation::read(const ir::Read& form, NodeId id, Frame& frame) {
  const Instant then = now_ + form.offset;
  return run_.reaches(then) ? run_.value(form.stream, then) : value(graph_[id].operands[0], frame);
}

Value Evaluation::slice(const ir::Slice& form, NodeId id, Frame& frame) {
  const Int length = value(graph_[id].operands[0], frame).as<Int>();
  ValueList elements;
  for (Int i = 0; i < length && run_.reaches(now_ + i); ++i) {
    elements.push_back(run_.value(form.stream, now_ + i));
  }
  return elements;
}

Value Evaluation::tally(NodeId id, Frame& frame) {
  const ir::Node& function = graph_[graph_[id].operands[1]];
  const auto contribution = [&](std::span<const Value> entry) {
    Frame callee{&frame, function.as<ir::Function>()->level, entry};
    return value(function.operands.back(), callee);
  };
  const ValueList operands = values(graph_[id].operands, frame);
  return run_.tally(id).update(operands, contribution);
}

Value Evaluation::innerspec(NodeId id, Frame& frame) {
  const std::unique_ptr<Run> inner = start_innerspec(id, frame);
  finish_innerspec(*inner);
  if (inner->settled() == 0) return Value::nothing();
  return Value::just(inner->value(inner->machine().outputs[0], inner->settled()));
}

std::unique_ptr<Run> Evaluation::start_innerspec(NodeId id, Frame& frame) {
  Setup& setup = run_.setup();
  const auto [machine, events] = *graph_[id].as<ir::Run>();
  const ir::Machine& inner = setup.program.machines[machine];
  const std::span<const NodeId> operands = graph_[id].operands;
  const ValueList own = values(operands.first(inner.own_parameters.size()), frame);
  const std::span<const NodeId> rest = operands.subspan(own.size());

  Run::Source source;
  if (events == ir::Run::Events::Lists) {
    source = events_of_lists(inner, rest, frame);
  } else {
    const Value trace = value(rest[0], frame);
    source = [past = std::make_shared<Past>(setup, trace.as<lola::Trace>(), machine, run_.journal(),
                                            now_)] { return past->next(); };
  }
  return std::make_unique<Run>(setup, machine, run_.arguments_for(inner, {own.begin(), own.size()}),
                               std::move(source));
}

void Evaluation::finish_innerspec(Run& inner) try {
  const ir::StreamId returns = inner.machine().outputs[1];
  while (inner.advance() && !inner.value(returns, inner.settled()).as<bool>()) {
  }
} catch (lola::Fault& fault) {
  if (inner.failed_stream()) lola::leave_innerspec(fault, inner.machine().name);
  throw;
}

// A slice is read only as far as the innerspec gets.
Run::Source Evaluation::events_of_lists(const ir::Machine& inner, std::span<const NodeId> lists,
                                        Frame& frame) {
  std::vector<std::variant<ir::StreamId, ValueList>> feeds;
  Int shortest = lists.empty() ? 0 : INT64_MAX;
  bool has_slice = false;
  for (const NodeId list : lists) {
    if (const auto* slice = graph_[list].as<ir::Slice>()) {
      feeds.emplace_back(slice->stream);
      shortest = std::min(shortest, value(graph_[list].operands[0], frame).as<Int>());
      has_slice = true;
    } else {
      const ValueList elements = value(list, frame).as<ValueList>();
      feeds.emplace_back(elements);
      shortest = std::min<Int>(shortest, elements.size());
    }
  }
  return [&outer = run_, &inner, feeds, shortest, has_slice, first = now_,
          next = Int{0}]() mutable -> SharedEvent {
    if (next >= shortest || (has_slice && !outer.reaches(first + next))) return nullptr;
    Event event{outer.setup().blank_event(),
                has_slice ? outer.event(first + next)->origin : Origin{.number = next + 1}};
    for (size_t i = 0; i < feeds.size(); ++i) {
      const auto* stream = std::get_if<ir::StreamId>(&feeds[i]);
      event.record.fields.unshared()[inner.fed_inputs[i].index] =
          stream != nullptr ? outer.value(*stream, first + next)
                            : std::get<ValueList>(feeds[i])[next];
    }
    ++next;
    return std::make_shared<Event>(std::move(event));
  };
}

}  // namespace lolac::recording
