#include "elaborate/when_clause.h"

#include <algorithm>
#include <map>

namespace lolac::elaborate {
namespace {

using namespace ir;

void add_conjuncts(Graph& graph, NodeId id, std::vector<NodeId>& conjuncts) {
  const Node& node = graph[id];
  if (node.as<If>() != nullptr && graph.is_boolean(node.operands[2], false)) {
    add_conjuncts(graph, node.operands[0], conjuncts);
    add_conjuncts(graph, node.operands[1], conjuncts);
  } else if (node.as<Sequence>() != nullptr) {
    conjuncts.push_back(
        graph.sequence({node.operands.begin(), node.operands.end() - 1}, graph.boolean(true)));
    add_conjuncts(graph, node.operands.back(), conjuncts);
  } else {
    conjuncts.push_back(id);
  }
}

// The one value that a key can have, given what its parts are equal to.
std::optional<NodeId> solve(Graph& graph, NodeId unknown,
                            const std::map<NodeId, NodeId>& equalities) {
  if (const auto known = equalities.find(unknown); known != equalities.end()) return known->second;
  const TypeKind kind = graph.kind_of(unknown);
  if (kind != TypeKind::Tuple && kind != TypeKind::Data) return std::nullopt;
  const std::vector<Constructor>& constructors = graph.types.constructors(graph.type_of(unknown));
  const bool is_used = std::ranges::any_of(equalities, [&](const auto& equality) {
    NodeId part = equality.first;
    while (part != unknown && graph[part].as<Field>() != nullptr) part = graph[part].operands[0];
    return part == unknown;
  });
  if (constructors.size() != 1 || !is_used) return std::nullopt;
  std::vector<NodeId> fields;
  for (uint32_t i = 0; i < constructors[0].fields.size(); ++i) {
    const std::optional<NodeId> field = solve(graph, graph.field(0, i, unknown), equalities);
    if (!field) return std::nullopt;
    fields.push_back(*field);
  }
  return graph.make({Construct{}, graph.type_of(unknown), std::move(fields)});
}

// Finds the key that the predicate singles out, if any, and gives what is left of the predicate.
NodeId extract_key(Graph& graph, NodeId key, NodeId predicate, std::optional<NodeId>& keys) {
  std::vector<NodeId> conjuncts;
  add_conjuncts(graph, predicate, conjuncts);
  NodeId guard = graph.boolean(true);
  NodeId rest = guard;
  std::map<NodeId, NodeId> equalities;
  // A conjunct is taken out of turn only if no fault is gained or lost by that.
  bool is_first = true;
  for (const NodeId conjunct : conjuncts) {
    const Node& node = graph[conjunct];
    const auto is_free = [&](NodeId id) {
      return !keys && graph.facts(id).is_closed() &&
             (is_first || (graph.facts(id).is_harmless() && !graph.facts(rest).may_fault));
    };
    if (is_free(conjunct)) {
      guard = graph.both(guard, conjunct);
      continue;
    }
    bool is_absorbed = false;
    for (size_t side = 0; node.calls(Op::Equal) && side < 2; ++side) {
      if (!is_free(node.operands[side])) continue;
      equalities.emplace(node.operands[1 - side], node.operands[side]);
      if (const std::optional<NodeId> value = solve(graph, key, equalities)) {
        keys = graph.choose(guard, graph.just(*value), graph.nothing(graph.type_of(key)));
        // A look-up finds NaN, which == does not.
        is_absorbed = node.operands[1 - side] == key &&
                      !graph.types.contains(graph.type_of(key), TypeKind::Double);
      }
    }
    if (!is_absorbed) rest = graph.both(rest, conjunct);
    is_first = false;
  }
  return keys ? rest : predicate;
}

}  // namespace

void lower_when_clause(Graph& graph, Over& over) {
  if (!over.filter) return;
  const Node& function = graph[*over.filter];
  const Level level = function.as<Function>()->level;
  const NodeId key = function.operands[0];
  const NodeId predicate = extract_key(graph, key, function.operands[1], over.keys);
  if (over.keys && graph.is_boolean(predicate, true)) return over.filter.reset();

  const auto is_noted = [&](NodeId id) {
    return graph.facts(id).is_closed() && graph.facts(id).reads_trace &&
           !graph[id].as<Function>() && graph.kind_of(id) != TypeKind::Trace;
  };
  std::vector<NodeId> noted;
  Rewriter(graph, [&](NodeId id, Rewriter& rewriter) {
    if (is_noted(id)) return noted.emplace_back(id);
    rewriter.with_rewritten_operands(id);
    return id;
  })(predicate);

  std::vector<NodeId> recorded = noted;
  for (NodeId& part : recorded) part = graph.facts(part).is_harmless() ? part : graph.attempt(part);
  over.note = graph.tuple(recorded);
  const NodeId note = graph.make({Variable{level, 1}, graph.type_of(*over.note)});
  const NodeId body = Rewriter(graph, [&](NodeId id, Rewriter& rewriter) {
    if (!is_noted(id)) return rewriter.descend(id);
    const auto position = static_cast<uint32_t>(std::ranges::find(noted, id) - noted.begin());
    const NodeId part = graph.field(0, position, note);
    return recorded[position] == id ? part : graph.resume(part);
  })(predicate);
  over.filter = graph.function(level, {key, note}, body);
}

}  // namespace lolac::elaborate
