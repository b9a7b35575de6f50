#include <algorithm>
#include <unordered_set>

#include "analysis/schedule.h"
#include "optimize/passes.h"

namespace lolac::optimize {
namespace {

using namespace ir;

// The reads of each stream at an offset, with the stream that makes each.
using OffsetReads = std::unordered_map<StreamId, std::vector<std::pair<StreamId, NodeId>>>;

bool can_end_in(const Graph& graph, NodeId body, const Node& leaf) {
  std::unordered_set<NodeId> seen;
  const auto search = [&](const auto& self, NodeId id) -> bool {
    const Node& node = graph[id];
    if (!seen.insert(id).second) return false;
    if (node.as<If>() != nullptr)
      return self(self, node.operands[1]) || self(self, node.operands[2]);
    if (node.as<Sequence>() != nullptr) return self(self, node.operands.back());
    return node.form == leaf.form;
  };
  return search(search, body);
}

// Only the stream itself reads its past, as s[-1|c] for one constant c, and may have that value.
bool holds_its_value(const Program& program, StreamId id, const OffsetReads& reads) {
  const Graph& graph = *program.graph;
  const auto found = reads.find(id);
  if (found == reads.end()) return false;
  const Node& previous = graph[found->second.front().second];
  const bool are_alike = std::ranges::all_of(found->second, [&](const auto& read) {
    const Node& node = graph[read.second];
    return read.first == id && node.form == previous.form && node.operands == previous.operands;
  });
  return are_alike && previous.as<Read>()->offset == -1 &&
         graph.value_of(previous.operands[0]) != nullptr &&
         can_end_in(graph, program.streams[id].as<Equation>()->body, previous);
}

bool reads_only_steady(const Program& program, const Stream& stream) {
  bool is_steady = true;
  walk(*program.graph, stream.roots(), [&](NodeId id) {
    const FormTraits traits = traits_of((*program.graph)[id]);
    is_steady &=
        !traits.leaves_instant && (!traits.stream || program.streams[*traits.stream].is_steady());
  });
  return is_steady;
}

void mark_machine(Program& program, const Machine& machine, std::span<const StreamId> order,
                  const analysis::Schedule& schedule) {
  OffsetReads reads;
  for (const StreamId id : order) {
    walk(*program.graph, program.streams[id].roots(), [&](NodeId node) {
      const auto* read = (*program.graph)[node].as<Read>();
      if (read != nullptr && read->offset != 0) reads[read->stream].emplace_back(id, node);
    });
  }
  // An instance sees mostly events that concern it, and its size counts many times over.
  const bool may_keep_values = machine.kind != Machine::Kind::Instance && !program.partition;
  for (const StreamId id : order) {
    Stream& stream = program.streams[id];
    const analysis::StreamPlan& plan = schedule.streams.at(id);
    if (plan.is_on_demand || (!stream.is_eager && !plan.depth_in_step)) continue;
    if (const auto* over = stream.as<Over>()) {
      if (may_keep_values && !over->is_in_place) stream.change = Change::Watched;
    } else if (stream.as<Equation>() != nullptr && !stream.is_rebuilt() &&
               plan.depth_in_step == 1 && holds_its_value(program, id, reads)) {
      stream.change = Change::Holds;
    } else if (stream.as<Equation>() != nullptr && may_keep_values &&
               reads_only_steady(program, stream)) {
      stream.change = Change::Follows;
    }
  }
}

}  // namespace

void mark_steady_streams(Program& program, const analysis::Schedule& schedule) {
  for (const MachineId id : program.machines.ids()) {
    mark_machine(program, program.machines[id], schedule.machines.at(id).order, schedule);
  }
}

}  // namespace lolac::optimize
