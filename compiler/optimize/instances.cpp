// The passes that make an event cost one look-up in a table of instances.

#include <algorithm>
#include <map>

#include "analysis/schedule.h"
#include "analysis/work.h"
#include "optimize/passes.h"

namespace lolac::optimize {
namespace {

using namespace ir;

std::optional<NodeId> as_maybe(Program& program, NodeId set) {
  Graph& graph = *program.graph;
  const Node& node = graph[set];
  const TypeId key = graph.types[node.type].arguments[0];
  if (const Value* constant = graph.value_of(set)) {
    if (count_of(*constant) > 1) return std::nullopt;
    return count_of(*constant) == 0 ? graph.nothing(key)
                                    : graph.just(graph.constant(key, parts_of(*constant)[0]));
  }
  if (const std::optional<NodeId> element = only_element(graph, set)) return graph.just(*element);
  if (const std::optional<NodeId> body = definition_of(program, set))
    return as_maybe(program, *body);
  if (node.as<If>() == nullptr && node.as<Sequence>() == nullptr) return std::nullopt;
  const std::optional<NodeId> last = as_maybe(program, node.operands.back());
  if (!last) return std::nullopt;
  if (node.as<Sequence>() != nullptr)
    return graph.sequence({node.operands.begin(), node.operands.end() - 1}, *last);
  const std::optional<NodeId> first = as_maybe(program, node.operands[1]);
  return first ? std::optional(graph.choose(node.operands[0], *first, *last)) : std::nullopt;
}

// Rewrites the equation of a set as the edits that it makes to its previous value.
class EditFinder {
 public:
  EditFinder(Graph& graph, StreamId set, TypeId key)
      : graph_(graph),
        set_(set),
        edit_(graph.types.make(TypeKind::Tuple, {graph.types.make(TypeKind::Bool), key})) {}

  std::optional<NodeId> edits_of(NodeId body) {
    const std::optional<size_t> most = most_edits(body);
    if (!most) return std::nullopt;
    const TypeId list = graph_.types.make(TypeKind::List, {edit_});
    return Rewriter(graph_, [&](NodeId id, Rewriter& rewriter) {
      const Node& node = graph_[id];
      const std::vector<NodeId>& parts = node.operands;
      if (node.as<Read>() != nullptr)
        return *most > 1 ? graph_.constant(list, ValueList()) : graph_.nothing(edit_);
      if (node.as<If>() != nullptr)
        return graph_.choose(parts[0], rewriter(parts[1]), rewriter(parts[2]));
      if (node.as<Sequence>() != nullptr)
        return graph_.sequence({parts.begin(), parts.end() - 1}, rewriter(parts.back()));
      const NodeId edit = graph_.tuple({graph_.boolean(node.calls(Op::SetInsert)), parts[0]});
      const NodeId earlier = rewriter(parts[1]);
      return graph_.sequence({parts[0], earlier}, *most > 1
                                                      ? graph_.call(Op::Snoc, list, {earlier, edit})
                                                      : graph_.just(edit));
    })(body);
  }

 private:
  bool mentions_set(NodeId node) const {
    bool is_found = false;
    walk(graph_, {&node, 1}, [&](NodeId id) {
      is_found |= graph_[id].as<Read>() && graph_[id].as<Read>()->stream == set_;
    });
    return is_found;
  }

  // On any one path; nothing if the node is not such a chain of edits.
  std::optional<size_t> most_edits(NodeId id) {
    if (const auto known = known_.find(id); known != known_.end()) return known->second;
    const Node& node = graph_[id];
    if (const auto* read = node.as<Read>()) {
      const bool is_previous =
          read->stream == set_ && read->offset == -1 && is_empty_constant(graph_, node.operands[0]);
      return is_previous ? std::optional<size_t>(0) : std::nullopt;
    }
    const bool is_edit = node.calls(Op::SetInsert) || node.calls(Op::Erase);
    if (!is_edit && node.as<If>() == nullptr && node.as<Sequence>() == nullptr) return std::nullopt;
    const size_t sets = node.as<If>() != nullptr ? 2 : 1;
    const std::span<const NodeId> operands = node.operands;
    if (std::ranges::any_of(operands.first(operands.size() - sets),
                            [&](NodeId part) { return mentions_set(part); })) {
      return std::nullopt;
    }
    size_t most = 0;
    for (const NodeId part : operands.last(sets)) {
      const std::optional<size_t> edits = most_edits(part);
      if (!edits) return std::nullopt;
      most = std::max(most, *edits);
    }
    return known_[id] = most + (is_edit ? 1 : 0);
  }

  Graph& graph_;
  StreamId set_;
  TypeId edit_;
  std::map<NodeId, size_t> known_;
};

bool is_result(const Machine& machine, StreamId stream) {
  return std::ranges::count(machine.outputs, stream) > 0;
}

// Whether `over` names the set as its parameters, and no other stream or clause reads it.
bool is_only_reader(const Program& program, const Machine& machine, const Stream& over,
                    StreamId set) {
  std::vector<NodeId> others = over.roots();
  others.erase(others.begin());
  for (const StreamId id : machine.streams) {
    if (id != set && &program.streams[id] != &over)
      std::ranges::copy(program.streams[id].roots(), std::back_inserter(others));
  }
  bool is_read = is_result(machine, set);
  walk(*program.graph, others,
       [&](NodeId id) { is_read |= traits_of((*program.graph)[id]).stream == set; });
  return !is_read;
}

bool is_only_looked_into(const Program& program, std::span<const StreamId> streams,
                         StreamId table) {
  const Graph& graph = *program.graph;
  const auto is_table = [&](NodeId id) {
    return graph[id].as<Read>() != nullptr && graph[id].as<Read>()->stream == table;
  };
  bool escapes = false;
  for (const StreamId stream : streams) {
    const std::vector<NodeId> roots = program.streams[stream].roots();
    escapes |= std::ranges::any_of(roots, is_table);
    analysis::walk_usual_path(graph, roots, [&](NodeId id) {
      const Node& node = graph[id];
      for (size_t i = 0; i < node.operands.size(); ++i) {
        const bool is_look = node.as<Tally>() != nullptr
                                 ? i == 0
                                 : looks_into_map(node) && i + 1 == node.operands.size();
        escapes |= is_table(node.operands[i]) && !is_look;
      }
    });
  }
  return !escapes;
}

}  // namespace

void route_by_key(Program& program) {
  for (Stream& stream : program.streams) {
    auto* over = std::get_if<Over>(&stream.definition);
    if (over == nullptr || !over->keys || program.graph->kind_of(*over->keys) != TypeKind::Set)
      continue;
    over->keys = as_maybe(program, *over->keys).value_or(*over->keys);
  }
}

// Only a set that is saved as the keys of its table can do without values of its own.
void follow_edits(Program& program, const analysis::Schedule& plain) {
  Graph& graph = *program.graph;
  for (const MachineId machine : program.machines.ids()) {
    for (const analysis::SavedStream& saved : plain.machines.at(machine).saved) {
      if (!saved.key_set) continue;
      const StreamId set = *saved.key_set;
      Stream& table = program.streams[saved.id];
      if (plain.streams.at(set).depth_on_demand ||
          !is_only_reader(program, program.machines[machine], table, set))
        continue;
      auto* over = &std::get<Over>(table.definition);
      const NodeId body = program.streams[set].as<Equation>()->body;
      const TypeId key = graph.types[graph.type_of(body)].arguments[0];
      const std::optional<NodeId> edits = EditFinder(graph, set, key).edits_of(body);
      if (!edits) continue;
      program.streams[set].type = graph.type_of(*edits);
      program.streams[set].definition = Equation{*edits};
      over->parameters = graph.make({Read{set}, graph.type_of(*edits)});
      over->takes_edits = true;
    }
  }
}

void read_tables_in_place(Program& program, const analysis::Schedule& schedule) {
  for (const MachineId machine : program.machines.ids()) {
    const std::vector<StreamId>& needed = schedule.machines.at(machine).order;
    for (const StreamId id : needed) {
      Stream& stream = program.streams[id];
      auto* over = std::get_if<Over>(&stream.definition);
      const analysis::StreamPlan& plan = schedule.streams.at(id);
      if (over == nullptr || program.graph->types.is_maybe(stream.type)) continue;
      const bool is_kept = plan.depth_on_demand || plan.depth_in_step > 0 ||
                           is_result(program.machines[machine], id);
      over->is_in_place = !is_kept && is_only_looked_into(program, needed, id);
    }
  }
}

}  // namespace lolac::optimize
