#include "interpret/machine.h"

#include "interpret/instances.h"
#include "support/overloaded.h"

namespace lolac::interpret {

Machine::Machine() : Environment({}), trace(0, 0) {}

Machine::Machine(Setup setup)
    : Environment(std::move(setup)),
      trace(plan().latency, plan().event_depth),
      streams_(machine().streams.size()) {}

Machine::Machine(Machine&&) noexcept = default;
Machine& Machine::operator=(Machine&&) noexcept = default;
Machine::~Machine() = default;

const lola::Shape& Machine::value_shape() const {
  return world().graph.shapes.of(world().program.streams[machine().outputs[0]].type);
}

void Machine::begin(const Moment& now) {
  for (const ir::StreamId stream : plan().in_step) value(stream, now.instant);
}

void Machine::settle(const Moment& now) {
  for (const ir::StreamId stream : plan().on_demand) value(stream, now.instant);
}

void Machine::decide(const Moment& now, Row& row) {
  const ir::Machine& described = machine();
  Row decided;
  for (const ir::StreamId output : described.outputs)
    decided.outputs.fields.push_back(value(output, now.instant));
  for (Int i = 0; i < trigger_count(); ++i) decided.triggers.push_back(trigger(i, now));
  const ValueList& outputs = decided.outputs.fields;
  if (described.kind != ir::Machine::Kind::Main) decided.value = outputs[0];
  if (described.kind == ir::Machine::Kind::Innerspec) decided.is_done = outputs[1].as<bool>();
  row = std::move(decided);
  if (trace.observer != nullptr) trace.observer->decided();
}

lola::Maybe<String> Machine::trigger(Int index, const Moment& now) {
  const Record alert = value(machine().triggers[index], now.instant).as<Record>();
  return alert.tag == 1 ? lola::just(alert.fields[0].as<String>()) : lola::Maybe<String>{};
}

Value Machine::value(ir::StreamId stream, Instant instant) {
  if (const auto* input = world().program.streams[stream].as<ir::InputId>()) {
    return trace[instant].record.fields[input->index];
  }
  return trace.value(state(stream).values, world().plan(stream).depth,
                     static_cast<int>(stream.index), instant, [&] {
                       return trace.observer != nullptr ? compute_observed(stream, instant)
                                                        : compute(stream, instant);
                     });
}

Value Machine::compute(ir::StreamId id, Instant instant) {
  const ir::Stream& stream = world().tallied(id);
  if (instant > 1 && world().plan(id).is_on_demand && traits_of(stream).has_state)
    value(id, instant - 1);
  const Overloaded compute_kind{
      [&](ir::InputId) { return value(id, instant); },
      [&](const ir::Equation& equation) {
        const bool is_rebuilt =
            equation.rebuild && instant > 1 && !state(id).values.knows(instant - 1);
        return evaluate(is_rebuilt ? *equation.rebuild : equation.body, instant);
      },
      [&](const ir::Over&) {
        if (trace.observer != nullptr) trace.observer->stepping(id, instant);
        return table(id).step(*this, instant);
      },
      [&](const ir::Log&) -> Value {
        setup().log->record(context(), instant, plan().logged_schema, &trace[instant], {});
        return Record{};
      },
  };
  return std::visit(compute_kind, stream.definition);
}

Value Machine::compute_observed(ir::StreamId id, Instant instant) try {
  Value computed = compute(id, instant);
  trace.observer->computed(id, instant, computed);
  return computed;
} catch (const lola::Fault& fault) {
  if (world().program.streams[id].is_eager) trace.observer->failed(id, instant, fault);
  throw;
}

void Machine::persist(lola::Archive& archive) {
  const analysis::MachinePlan& scheduled = world().schedule.machines.at(machine_id());
  trace.persist(archive, schema(), scheduled.event_depth);
  for (const analysis::SavedStream& saved : scheduled.saved) persist(saved, archive);
}

void Machine::persist(const analysis::SavedStream& saved, lola::Archive& archive) {
  const ir::Stream& stream = world().program.streams[saved.id];
  const lola::Shape& shape = world().graph.shapes.of(stream.type);
  for (Instant at = std::max<Int>(1, trace.begun() + 1 - saved.past); at <= trace.begun(); ++at) {
    if (const auto* input = stream.as<ir::InputId>()) {
      archive.value(*world().input(*input).slot.shape, &trace.event_to_persist(at));
    } else {
      archive.value(shape, &state(saved.id).values.value_to_persist(at));
    }
  }
  if (saved.timeline) trace.persist(archive, shape, state(saved.id).values, *saved.timeline);
  const Overloaded persist_kind{
      [&](const ir::Over&) {
        const Value keys = table(saved.id).persist(*this, archive);
        if (saved.key_set && archive.is_loading() && trace.begun() > 0)
          state(*saved.key_set).values.value_to_persist(trace.begun()) = keys;
      },
      [&](const ir::Log&) { setup().log->persist(archive); },
      [](const AnyOf<ir::InputId, ir::Equation> auto&) {},
  };
  std::visit(persist_kind, stream.definition);
}

Machine::StreamState& Machine::state(ir::StreamId id) {
  std::optional<StreamState>& state = streams_[world().plan(id).slot];
  return state ? *state : state.emplace(StreamState{});
}

InstanceTable& Machine::table(ir::StreamId id) {
  std::unique_ptr<InstanceTable>& table = state(id).table;
  if (table == nullptr) table = InstanceTable::make(world(), id);
  return *table;
}

}  // namespace lolac::interpret
