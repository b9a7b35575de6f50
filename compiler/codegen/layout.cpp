#include "codegen/layout.h"

#include "analysis/state.h"

namespace lolac::codegen {
namespace {

using namespace ir;

constexpr size_t kTriflingNodes = 16;

}  // namespace

Unit::Unit(const Program& program, const analysis::Schedule& schedule, const Sources& sources)
    : program(program),
      schedule(schedule),
      sources(sources),
      graph(*program.graph),
      types(graph.types),
      data(types),
      saved_machines(analysis::saved_machines(program, schedule)) {
  Namer inputs, machines;
  for (const MachineId id : program.machines.ids()) {
    const Machine& machine = program.machines[id];
    if (machine.kind == Machine::Kind::Unused) continue;
    machine_stems[id] = machines.stem(machine.name);
    for (const auto* group : {&machine.inputs, &machine.recalled_inputs}) {
      for (const InputId input : *group) {
        if (!input_stems.contains(input))
          input_stems[input] = inputs.stem(program.inputs[input].name);
      }
    }
  }
  Namer formals, outputs;
  for (const StreamId output : program.machines[program.main].outputs) {
    output_names.push_back(outputs.name(program.streams[output].name));
  }
  for (const FormalId id : program.formals.ids())
    formal_names[id] = formals.name(program.formals[id].name);
}

MachineLayout::MachineLayout(Unit& unit, MachineId id)
    : unit(unit),
      id(id),
      machine(unit.program.machines[id]),
      machine_plan(unit.schedule.machines.at(id)) {
  Namer namer;
  for (const StreamId stream : machine_plan.order)
    stems_[stream] = namer.stem(unit.program.streams[stream].title());
  choose_accesses();
  find_last_reads();
}

bool MachineLayout::is_in_step(StreamId stream) const {
  return !plan(stream).is_on_demand &&
         (unit.program.streams[stream].is_eager || plan(stream).depth_in_step);
}

bool MachineLayout::is_computed_on_demand(StreamId id) const {
  const Stream& stream = unit.program.streams[id];
  return plan(id).is_on_demand ||
         (!stream.is_eager && stream.as<InputId>() == nullptr && plan(id).depth_on_demand);
}

bool MachineLayout::rebuilds_in_step() const {
  return std::ranges::any_of(machine_plan.order, [&](StreamId stream) {
    return unit.program.streams[stream].is_rebuilt() && is_in_step(stream);
  });
}

void MachineLayout::choose_accesses() {
  std::map<StreamId, std::set<StreamId>> readers;
  for (const StreamId stream : machine_plan.order) {
    walk(unit.graph, unit.program.streams[stream].roots(), [&](NodeId node) {
      if (const auto* read = unit.graph[node].as<Read>()) readers[read->stream].insert(stream);
    });
  }
  for (const StreamId id : machine_plan.order) {
    accesses_[id] = choose_access(id, readers[id].size());
  }
}

MachineLayout::Access MachineLayout::choose_access(StreamId id, size_t readers) const {
  const Stream& stream = unit.program.streams[id];
  if (stream.as<InputId>() != nullptr) return Access::Event;
  if (stream.as<Over>() != nullptr && stream.as<Over>()->is_in_place) return Access::Table;
  if (stream.is_steady()) return stream.is_eager ? Access::Kept : Access::Cached;
  if (stream.is_eager) return Access::Stored;
  if (readers == 1) return Access::Called;
  const auto* equation = stream.as<Equation>();
  const bool is_cheap = is_in_step(id) && equation != nullptr && is_trifling(equation->body);
  return is_cheap ? Access::Stored : Access::Memoised;
}

bool MachineLayout::is_computed_in_order(StreamId stream) const {
  const Access way = access(stream);
  return way != Access::Memoised && way != Access::Called && way != Access::Cached;
}

Int MachineLayout::past_depth(StreamId stream) const {
  return unit.program.streams[stream].change == Change::Holds
             ? 0
             : plan(stream).depth_in_step.value_or(0);
}

// Cheaper to compute at every instant than to keep track of whether it has been.
bool MachineLayout::is_trifling(NodeId body) const {
  size_t nodes = 0;
  bool is_simple = !unit.graph.facts(body).may_fault;
  walk(unit.graph, {&body, 1}, [&](NodeId id) {
    const Node& node = unit.graph[id];
    const auto* read = node.as<Read>();
    nodes += node.operands.empty() ? 0 : 1;
    if (read != nullptr && read->offset == 0) is_simple &= is_computed_in_order(read->stream);
    if (node.as<Call>() != nullptr) is_simple &= is_cheap_call(unit.graph, node);
    is_simple &= node.as<Function>() == nullptr;
  });
  return is_simple && nodes <= kTriflingNodes;
}

void MachineLayout::find_last_reads() {
  std::map<StreamId, std::vector<std::pair<StreamId, NodeId>>> past_reads;
  std::set<StreamId> attempting;  // what faults in an attempt may be evaluated a second time
  for (const StreamId reader : machine_plan.order) {
    if (!is_in_step(reader)) continue;
    walk(unit.graph, unit.program.streams[reader].roots(), [&](NodeId node) {
      const auto* read = unit.graph[node].as<Read>();
      if (read != nullptr && read->offset < 0) past_reads[read->stream].emplace_back(reader, node);
      if (unit.graph[node].calls(Op::Attempt)) attempting.insert(reader);
    });
  }
  for (const auto& [stream, reads] : past_reads) {
    const auto& [reader, node] = reads.back();
    const bool are_in_order = std::ranges::all_of(
        reads, [&](const auto& read) { return is_computed_in_order(read.first); });
    const bool is_alone = reads.size() == 1 || reads[reads.size() - 2].first != reader;
    if (past_depth(stream) == 1 && are_in_order && is_alone && !attempting.contains(reader) &&
        unit.graph.facts(node).is_closed() &&
        unit.types.holds_collections(unit.graph.type_of(node))) {
      last_reads_.insert(reads.back());
    }
  }
}

std::string MachineLayout::current(StreamId stream) const {
  switch (access(stream)) {
    case Access::Event:
      return fmt::format("now.event.{}_",
                         unit.input_stems.at(*unit.program.streams[stream].as<InputId>()));
    case Access::Stored:
      return fmt::format("now.{}_", stem(stream));
    case Access::Table:
      return stem(stream) + "_table";
    case Access::Kept:
      return stem(stream) + "_";
    case Access::Cached:
    case Access::Memoised:
      return stem(stream) + "_once(now)";
    default:
      return stem(stream) + "_now(now)";
  }
}

std::string MachineLayout::demanded(StreamId stream, std::string_view offset) const {
  if (const auto* input = unit.program.streams[stream].as<InputId>()) {
    return fmt::format("trace[now.instant{}].{}_", offset, unit.input_stems.at(*input));
  }
  if (is_computed_on_demand(stream)) return fmt::format("{}_at(now{})", stem(stream), offset);
  return fmt::format("{}_values[now.instant{}]", stem(stream), offset);
}

std::string MachineLayout::state_for(NodeId node, std::string_view kind, const std::string& type) {
  const auto [entry, is_new] =
      state_names_.try_emplace(node, fmt::format("{}{}", kind, state_names_.size() + 1));
  if (is_new) states_.add("{} {};", type, entry->second);
  return entry->second;
}

}  // namespace lolac::codegen
