#include "interpret/machine.h"

#include "interpret/evaluation.h"
#include "interpret/instances.h"

namespace lolac::interpret {
namespace {

Int depth_of(const analysis::StreamPlan& plan) {
  return std::max({plan.depth_in_step.value_or(0), plan.depth_on_demand.value_or(0), Int{1}});
}

Int event_depth(const World& world, ir::MachineId machine) {
  Int depth = 0;
  for (const ir::StreamId stream : world.schedule.machines.at(machine).order) {
    if (world.program.streams[stream].as<ir::InputId>() == nullptr) continue;
    depth = std::max(depth, depth_of(world.schedule.streams.at(stream)));
  }
  return depth;
}

}  // namespace

const Value& Machine::Arguments::operator[](ir::FormalId formal) const {
  return std::ranges::find(values, formal, &std::pair<ir::FormalId, Value>::first)->second;
}

Machine::Machine(World& world, ir::MachineId id)
    : trace(world.schedule.machines.at(id).latency.bound(), event_depth(world, id)),
      world_(world),
      id_(id),
      definition_(world.program.machines[id]) {}

Machine::Machine(Machine&&) noexcept = default;
Machine::~Machine() = default;

void Machine::evaluate_eager(const Moment& now, bool on_demand) {
  for (const ir::StreamId stream : world_.schedule.machines.at(id_).order) {
    if (world_.program.streams[stream].is_eager &&
        world_.schedule.streams.at(stream).is_on_demand == on_demand) {
      value(stream, now);
    }
  }
}

void Machine::decide(const Moment& now, Row& row) {
  Row decided;
  for (const ir::StreamId output : definition_.outputs)
    decided.outputs.fields.push_back(value(output, now));
  for (const ir::StreamId trigger : definition_.triggers) {
    const Record alert = value(trigger, now).as<Record>();
    if (alert.tag == 1) decided.triggers.push_back(lola::just(alert.fields[0].as<String>()));
  }
  const ValueList& outputs = decided.outputs.fields;
  if (definition_.kind != ir::Machine::Kind::Main) decided.value = outputs[0];
  if (definition_.kind == ir::Machine::Kind::Innerspec) decided.is_done = outputs[1].as<bool>();
  row = std::move(decided);
}

Value Machine::value(ir::StreamId stream, const Moment& now) {
  if (const auto* input = world_.program.streams[stream].as<ir::InputId>()) {
    return trace[now.instant].fields[input->index];
  }
  return trace.value(timelines_[stream], depth_of(world_.schedule.streams.at(stream)),
                     static_cast<int>(stream.index), now.instant,
                     [&] { return compute(stream, now); });
}

Value Machine::compute(ir::StreamId id, const Moment& now) {
  const ir::Stream& stream = world_.program.streams[id];
  if (const auto* equation = stream.as<ir::Equation>()) return evaluate(equation->body, now);

  // The other streams have state, so their instants are taken in turn.
  if (now.instant > 1 && world_.schedule.streams.at(id).is_on_demand) value(id, now - 1);
  if (stream.as<ir::Over>() != nullptr) return table(id).step(*this, now);
  log_.record(now.context, now.instant, schema(), &trace[now.instant], {});
  return Record{};
}

InstanceTable& Machine::table(ir::StreamId id) {
  std::unique_ptr<InstanceTable>& table = tables_[id];
  if (table == nullptr) {
    table = std::make_unique<InstanceTable>(world_, *world_.program.streams[id].as<ir::Over>());
  }
  return *table;
}

Value Machine::evaluate(ir::NodeId root, const Moment& now, std::span<const Value> arguments) {
  return Evaluation(*this, now).run(root, arguments);
}

}  // namespace lolac::interpret
