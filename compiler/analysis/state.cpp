#include "analysis/state.h"

#include <fmt/core.h>

namespace lolac::analysis {
namespace {

using namespace ir;

std::optional<StreamId> key_set_of(const Program& program, const Schedule& schedule, StreamId id) {
  const auto* over = program.streams[id].as<Over>();
  if (over == nullptr || schedule.streams.at(id).is_on_demand) return std::nullopt;
  Graph& graph = *program.graph;
  const auto* read = graph[over->parameters].as<Read>();
  if (read == nullptr || read->offset != 0) return std::nullopt;
  const Stream& set = program.streams[read->stream];
  // A table may hold the other zero than its set does.
  const bool is_fit = set.as<Equation>() != nullptr &&
                      graph.types[set.type].kind == TypeKind::Set &&
                      !graph.types.contains(set.type, TypeKind::Double) &&
                      schedule.streams.at(read->stream).depth_in_step == 1;
  return is_fit ? std::optional(read->stream) : std::nullopt;
}

bool has_table_or_log(const Stream& stream) {
  return stream.as<Over>() != nullptr || stream.as<Log>() != nullptr;
}

std::string describe(const Program& program, const SavedStream& saved) {
  const Stream& stream = program.streams[saved.id];
  return fmt::format("  {} :: {} past {} timeline {}\n", stream.title(),
                     program.graph->types.show(stream.type), saved.past,
                     saved.timeline.value_or(-1));
}

}  // namespace

std::vector<SavedStream> saved_streams(const Program& program, const Schedule& schedule,
                                       MachineId machine) {
  std::vector<SavedStream> saved;
  for (const StreamId id : schedule.machines.at(machine).order) {
    const Stream& stream = program.streams[id];
    const StreamPlan& plan = schedule.streams.at(id);
    const bool has_timeline = stream.is_eager && stream.as<InputId>() == nullptr;
    saved.push_back({id, plan.depth_in_step.value_or(0),
                     has_timeline ? plan.depth_on_demand : std::nullopt,
                     key_set_of(program, schedule, id)});
  }
  for (const SavedStream& table : saved) {
    if (table.key_set) std::ranges::find(saved, *table.key_set, &SavedStream::id)->past = 0;
  }
  std::erase_if(saved, [&](const SavedStream& part) {
    return part.past == 0 && !part.timeline && !has_table_or_log(program.streams[part.id]);
  });
  std::ranges::sort(saved, {}, [&](const SavedStream& part) {
    return std::pair(program.streams[part.id].title(), part.id);
  });
  return saved;
}

std::vector<MachineId> saved_machines(const Program& program, const Schedule& schedule) {
  std::vector<MachineId> machines{program.main};
  if (program.partition)
    std::ranges::copy(program.partition->clauses(), std::back_inserter(machines));
  for (size_t next = 0; next < machines.size(); ++next) {
    for (const SavedStream& saved : saved_streams(program, schedule, machines[next])) {
      const auto* over = program.streams[saved.id].as<Over>();
      if (over != nullptr && std::ranges::count(machines, over->machine) == 0) {
        machines.push_back(over->machine);
      }
    }
  }
  return machines;
}

std::string describe_state(const Program& program, const Schedule& schedule) {
  std::string text;
  for (const MachineId id : saved_machines(program, schedule)) {
    const Machine& machine = program.machines[id];
    const MachinePlan& plan = schedule.machines.at(id);
    text += fmt::format("{} latency {} events {}\n", machine.name,
                        plan.latency.bound().value_or(-1), plan.event_depth);
    for (const auto* group : {&machine.inputs, &machine.recalled_inputs}) {
      for (const InputId input : *group) {
        text += fmt::format("  field {} :: {}\n", program.inputs[input].field,
                            program.graph->types.show(program.inputs[input].type));
      }
    }
    for (const SavedStream& saved : saved_streams(program, schedule, id)) {
      text += describe(program, saved);
    }
  }
  return text;
}

}  // namespace lolac::analysis
