#include "interpret/world.h"

#include "optimize/optimize.h"

namespace lolac::interpret {

World::World(ir::Program& program, const analysis::Schedule& schedule, const Sources& sources,
             Origins origins)
    : program(program),
      schedule(schedule),
      graph(*program.graph),
      origins(origins),
      sources_(sources),
      tallied_(optimize::tallied_streams(program)),
      stream_plans_(program.streams.size()) {
  const size_t count = program.inputs.size();
  for (const ir::InputId id : program.inputs.ids()) {
    const ir::Input& input = program.inputs[id];
    inputs_.push_back(
        {input.field, graph.shapes.field(id.index, 2 * count, input.type),
         graph.shapes.field(count + id.index, 2 * count, graph.types.make(TypeKind::Bool))});
  }
  for (const ir::MachineId id : program.machines.ids()) machine_plans_.push_back(make_plan(id));
}

World::MachinePlan World::make_plan(ir::MachineId id) {
  const ir::Machine& machine = program.machines[id];
  MachinePlan plan{schedule.machines.at(id).latency.bound()};
  for (size_t slot = 0; slot < machine.streams.size(); ++slot)
    stream_plans_[machine.streams[slot].index].slot = slot;

  for (const ir::StreamId stream : schedule.machines.at(id).order) {
    const ir::Stream& described = program.streams[stream];
    const analysis::StreamPlan& timing = schedule.streams.at(stream);
    const Int lookback =
        std::max(timing.depth_in_step.value_or(0), timing.depth_on_demand.value_or(0));
    StreamPlan& own = stream_plans_[stream.index];
    own.depth = std::max(own.depth, lookback);
    own.is_on_demand = timing.is_on_demand;
    plan.lookback = std::max(plan.lookback, lookback);
    plan.has_log |= described.as<ir::Log>() != nullptr;
    if (described.as<ir::InputId>() != nullptr) {
      plan.event_depth = std::max(plan.event_depth, own.depth);
    } else if (described.is_eager) {
      (timing.is_on_demand ? plan.on_demand : plan.in_step).push_back(stream);
    }
  }

  for (const ir::InputId read : machine.inputs)
    plan.schema.push_back({input(read).path, input(read).slot});
  for (const ir::InputId kept : machine.recalled_inputs) plan.schema.push_back(input(kept));
  plan.logged_schema = plan.schema;
  if (origins == Origins::Tracked) plan.logged_schema.push_back(origin_input());
  return plan;
}

Record World::blank_record() const {
  const size_t count = 2 * program.inputs.size();
  Record event{0, ValueList::with_capacity(count)};
  while (event.fields.size() < count) event.fields.push_back({});
  return event;
}

lola::Site World::site(ir::NodeId node) {
  const std::optional<Span>& span = graph[node].site;
  if (!span) return nullptr;
  const auto [entry, is_new] = sites_.try_emplace(node);
  if (is_new) entry->second = sources_.place(*span);
  return entry->second.c_str();
}

}  // namespace lolac::interpret
