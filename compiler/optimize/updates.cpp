#include "optimize/passes.h"

namespace lolac::optimize {
namespace {

using namespace ir;

bool is_place(const Graph& graph, NodeId id) {
  const Node& node = graph[id];
  if (node.as<Field>() != nullptr) return is_place(graph, node.operands[0]);
  return node.as<Read>() != nullptr && node.as<Read>()->offset == 0;
}

NodeId simplify_join(Graph& graph, NodeId id) {
  const Node& node = graph[id];
  // Of two equal keys, a union and an insertion may keep different zeros.
  const bool is_union = node.calls(Op::Union) && !graph.types.contains(node.type, TypeKind::Double);
  if (!is_union && !node.calls(Op::Append)) return id;
  const NodeId left = node.operands[0], right = node.operands[1];
  if (const std::optional<NodeId> element = only_element(graph, left)) {
    return graph.call(is_union ? Op::SetInsert : Op::Cons, node.type, {*element, right});
  }
  if (const std::optional<NodeId> element = only_element(graph, right)) {
    return is_union ? graph.sequence({left}, graph.call(Op::SetInsert, node.type, {*element, left}))
                    : graph.call(Op::Snoc, node.type, {left, *element});
  }
  return id;
}

}  // namespace

void simplify_updates(Program& program) {
  Graph& graph = *program.graph;
  rewrite_all(program, [&](NodeId id, Rewriter& rewriter) {
    const std::optional<NodeId> body = definition_of(program, id);
    const bool is_alias = body && is_place(graph, *body);
    return is_alias ? rewriter(*body) : simplify_join(graph, rewriter.descend(id));
  });
}

}  // namespace lolac::optimize
