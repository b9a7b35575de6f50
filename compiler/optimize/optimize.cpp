#include "optimize/optimize.h"

#include "analysis/state.h"
#include "optimize/passes.h"

namespace lolac::optimize {

ir::Program optimize(ir::Program program) {
  const auto state = [&] {
    return analysis::describe_state(program, analysis::reschedule(program));
  };
  const std::string plain_state = state();
  for (const auto pass : {simplify_updates, keep_tallies, route_by_key, follow_edits,
                          read_tables_in_place, mark_steady_streams}) {
    Store<ir::Stream> before = program.streams;
    pass(program);
    // A checkpoint serves every level, so the rare pass that would change its layout is undone.
    if (state() != plain_state) program.streams = std::move(before);
  }
  return program;
}

void rewrite_all(ir::Program& program, const ir::Rewriter::Rule& rule) {
  ir::Rewriter rewriter(*program.graph, rule);
  for (ir::Stream& stream : program.streams) stream.rewrite_roots(std::ref(rewriter));
}

std::optional<ir::NodeId> definition_of(const ir::Program& program, ir::NodeId node) {
  const auto* read = (*program.graph)[node].as<ir::Read>();
  if (read == nullptr || read->offset != 0) return std::nullopt;
  const auto* equation = program.streams[read->stream].as<ir::Equation>();
  return equation != nullptr ? std::optional(equation->body) : std::nullopt;
}

bool is_empty_constant(const ir::Graph& graph, ir::NodeId node) {
  return graph.value_of(node) != nullptr && count_of(*graph.value_of(node)) == 0;
}

std::optional<ir::NodeId> only_element(const ir::Graph& graph, ir::NodeId id) {
  const ir::Node& node = graph[id];
  const bool is_set = node.calls(Op::SetInsert) && is_empty_constant(graph, node.operands[1]);
  const bool is_list = node.as<ir::Construct>() != nullptr && node.operands.size() == 1;
  return is_set || is_list ? std::optional(node.operands[0]) : std::nullopt;
}

}  // namespace lolac::optimize
