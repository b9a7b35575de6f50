#include "analysis/schedule.h"

#include <unordered_set>

#include "analysis/order.h"
#include "analysis/partition.h"
#include "analysis/state.h"
#include "analysis/well_formed.h"

namespace lolac::analysis {
namespace {

using namespace ir;

class Planner {
 public:
  Planner(const Program& program, MachineId id, Schedule& schedule, const Schedule* plain)
      : program_(program),
        id_(id),
        plain_(plain),
        machine_(program.machines[id]),
        dependencies_(program, machine_),
        schedule_(schedule),
        plan_(schedule.machines[id]) {}

  // False if the machine is not well formed.
  bool find_latencies(const Options& options, Diagnostics& diagnostics) {
    const bool allows_unbounded = options.allow_unbounded || machine_.kind == Machine::Kind::Unused;
    bool is_well_formed = true;
    for (const std::vector<StreamId>& component : dependencies_.components()) {
      const Future future =
          check_component(program_, dependencies_, component, allows_unbounded, diagnostics);
      is_well_formed &= future != Future::IllFormed;
      for (const StreamId stream : component) {
        plan(stream).latency = future == Future::Unbounded
                                   ? Latency::unbounded()
                                   : latency_of_instances(stream, diagnostics);
      }
      if (future == Future::Bounded) propagate_latency(component);
    }
    return is_well_formed;
  }

  void arrange() {
    plan_.order = evaluation_order(program_, machine_, dependencies_);
    for (const StreamId stream : plan_.order) {
      if (program_.streams[stream].is_eager)
        plan_.latency = std::max(plan_.latency, plan(stream).latency);
    }
    if (plain_ != nullptr) plan_.latency = plain_->machines.at(id_).latency;
    choose_on_demand();
    std::ranges::stable_partition(plan_.order,
                                  [&](StreamId stream) { return !plan(stream).is_on_demand; });
    find_depths();
    if (plain_ != nullptr) return keep_saved_state();
    plan_.saved = saved_streams(program_, schedule_, id_);
  }

 private:
  StreamPlan& plan(StreamId stream) { return schedule_.streams[stream]; }
  bool is_input(StreamId stream) const { return program_.streams[stream].as<InputId>() != nullptr; }

  Latency latency_of_instances(StreamId stream, Diagnostics& diagnostics) {
    const StreamTraits traits = traits_of(program_.streams[stream]);
    const std::optional<MachineId> instances = traits.instances;
    if (!instances) return {};
    const Latency latency = schedule_.machines[*instances].latency;
    if (latency.is_zero() || !traits.is_subtraced) return latency;
    diagnostics
        .report(Problem::SubtraceLooksAhead, program_.streams[stream].span,
                program_.machines[*instances].name)
        .help("give every instance every event, or look back instead");
    return {};
  }

  void propagate_latency(std::span<const StreamId> component) {
    for (bool has_grown = true; std::exchange(has_grown, false);) {
      for (size_t i = component.size(); i-- > 0;) {
        for (const Access& access : dependencies_.of(component[i])) {
          const Latency needed = plan(access.to).latency.at(access.offset);
          if (!(plan(access.from).latency < needed)) continue;
          plan(access.from).latency = needed;
          has_grown = true;
        }
      }
    }
  }

  // Inputs stay in step: on demand they are read from the queue of events.
  void choose_on_demand() {
    std::unordered_map<StreamId, std::vector<StreamId>> readers;
    std::unordered_set<StreamId> runs_ahead;
    const auto run_ahead = [&](const auto& self, StreamId stream) -> void {
      if (is_input(stream) || !runs_ahead.insert(stream).second) return;
      for (const Access& access : dependencies_.of(stream)) self(self, access.to);
    };
    for (const StreamId stream : plan_.order) {
      for (const Access& access : dependencies_.of(stream)) {
        readers[access.to].push_back(stream);
        if (access.offset > 0) run_ahead(run_ahead, access.to);
      }
    }
    const auto mark = [&](const auto& self, StreamId stream) -> void {
      if (std::exchange(plan(stream).is_on_demand, true)) return;
      for (const StreamId reader : readers[stream]) self(self, reader);
    };
    for (const StreamId stream : plan_.order) {
      const bool was_on_demand = plain_ != nullptr && program_.streams[stream].is_eager &&
                                 plain_->streams.at(stream).is_on_demand;
      if (was_on_demand || runs_ahead.contains(stream) || !plan(stream).latency.is_zero())
        mark(mark, stream);
    }
  }

  // A lazy stream is evaluated by its readers, in their way: in both ways if it has both kinds.
  void find_depths() {
    for (const StreamId stream : plan_.order) {
      const Stream& described = program_.streams[stream];
      if (!described.is_eager) continue;
      note_reads(stream, plan(stream).is_on_demand ? &StreamPlan::depth_on_demand
                                                   : &StreamPlan::depth_in_step);
      if (plan(stream).is_on_demand)
        deepen(plan(stream).depth_on_demand, traits_of(described).has_state ? 1 : 0);
    }
    for (const auto* results : {&machine_.outputs, &machine_.triggers}) {
      for (const StreamId result : *results) {
        deepen(plan_.latency.is_zero() ? plan(result).depth_in_step : plan(result).depth_on_demand,
               0);
      }
    }
    for (const StreamId stream : plan_.order) {
      if (is_input(stream))
        plan_.event_depth = std::max(plan_.event_depth, plan(stream).depth_on_demand.value_or(0));
    }
  }

  // The optimiser may leave a stream with fewer readers, but never asks more of its past.
  void keep_saved_state() {
    const MachinePlan& plain = plain_->machines.at(id_);
    for (const StreamId stream : plan_.order) {
      if (!program_.streams[stream].is_eager) continue;
      const StreamPlan &now = plan(stream), &before = plain_->streams.at(stream);
      if (now.depth_in_step.value_or(0) > before.depth_in_step.value_or(0) ||
          now.depth_on_demand > before.depth_on_demand || now.is_on_demand != before.is_on_demand) {
        throw std::logic_error("optimising has changed the state of " +
                               program_.streams[stream].title());
      }
    }
    plan_.event_depth = plain.event_depth;
    plan_.saved = plain.saved;
    for (const SavedStream& saved : plan_.saved) {
      if (saved.past > 0) deepen(plan(saved.id).depth_in_step, saved.past);
      if (saved.timeline) deepen(plan(saved.id).depth_on_demand, *saved.timeline);
    }
  }

  void note_reads(StreamId reader, std::optional<Int> StreamPlan::* depth) {
    for (const Access& access : dependencies_.of(reader)) {
      const bool is_first = !(plan(access.to).*depth);
      deepen(plan(access.to).*depth, -access.offset);
      if (is_first && !program_.streams[access.to].is_eager) note_reads(access.to, depth);
    }
  }

  static void deepen(std::optional<Int>& depth, Int wanted) {
    depth = std::max(depth.value_or(0), wanted);
  }

  const Program& program_;
  MachineId id_;
  const Schedule* plain_;  // null unless the program is optimised
  const Machine& machine_;
  Dependencies dependencies_;
  Schedule& schedule_;
  MachinePlan& plan_;
};

}  // namespace

std::optional<Schedule> schedule(const Program& program, const Options& options,
                                 Diagnostics& diagnostics) {
  Schedule schedule;
  for (const MachineId machine : program.machines.ids()) {
    Planner planner(program, machine, schedule, nullptr);
    if (planner.find_latencies(options, diagnostics)) planner.arrange();
  }
  if (!diagnostics.has_errors()) check_partition(program, schedule, diagnostics);
  if (diagnostics.has_errors()) return std::nullopt;
  return schedule;
}

Schedule reschedule(const Program& program, const Schedule& plain) {
  Schedule schedule;
  Diagnostics none;
  for (const MachineId machine : program.machines.ids()) {
    Planner planner(program, machine, schedule, &plain);
    planner.find_latencies({.allow_unbounded = true}, none);
    planner.arrange();
  }
  return schedule;
}

}  // namespace lolac::analysis
