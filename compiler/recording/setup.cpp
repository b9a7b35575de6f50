#include "recording/setup.h"

#include "optimize/passes.h"

namespace lolac::recording {
namespace {

Setup::Plan plan_of(const ir::Program& program, const analysis::Schedule& schedule,
                    const analysis::MachinePlan& machine) {
  Setup::Plan plan;
  for (const ir::StreamId id : machine.order) {
    const ir::Stream& stream = program.streams[id];
    const analysis::StreamPlan& timing = schedule.streams.at(id);
    plan.lookback = std::max(
        {plan.lookback, timing.depth_in_step.value_or(0), timing.depth_on_demand.value_or(0)});
    plan.has_log |= stream.as<ir::Log>() != nullptr;
    if (stream.is_eager && stream.as<ir::InputId>() == nullptr) plan.eager.push_back(id);
  }
  return plan;
}

}  // namespace

Setup::Setup(ir::Program& program, const analysis::Schedule& schedule, const Sources& sources,
             lola::Settings settings, Int kept_events)
    : program(program),
      graph(*program.graph),
      world(program, schedule, sources),
      context(std::move(settings)),
      kept_events(kept_events),
      plans_(program.machines.size()),
      slots_(program.streams.size()),
      tallied_(program.streams) {
  for (const auto& [id, machine] : schedule.machines) {
    plans_[id.index] = plan_of(program, schedule, machine);
    size_t slot = 0;
    for (const ir::StreamId stream : program.machines[id].streams) slots_[stream.index] = slot++;
  }
  optimize::keep_tallies(program);
  std::swap(program.streams, tallied_);
}

Record Setup::blank_event() const {
  const size_t count = 2 * program.inputs.size();
  Record event{0, ValueList::with_capacity(count)};
  while (event.fields.size() < count) event.fields.push_back({});
  return event;
}

}  // namespace lolac::recording
