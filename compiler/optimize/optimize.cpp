#include "optimize/optimize.h"

#include "optimize/passes.h"

namespace lolac::optimize {

ir::Program optimize(ir::Program program, const analysis::Schedule& plain) {
  simplify_updates(program);
  keep_tallies(program);
  route_by_key(program);
  follow_edits(program, plain);
  read_tables_in_place(program, analysis::reschedule(program, plain));
  mark_steady_streams(program, analysis::reschedule(program, plain));
  return program;
}

Store<ir::Stream> tallied_streams(ir::Program& program) {
  Store<ir::Stream> streams = program.streams;
  keep_tallies(program);
  std::swap(streams, program.streams);
  return streams;
}

void rewrite_all(ir::Program& program, const ir::Rewriter::Rule& rule) {
  ir::Rewriter rewriter(*program.graph, rule);
  for (ir::Stream& stream : program.streams) {
    // What runs only once is not worth a tally's memory.
    if (auto* equation = std::get_if<ir::Equation>(&stream.definition)) {
      equation->body = rewriter(equation->body);
    } else {
      stream.rewrite_roots(std::ref(rewriter));
    }
  }
}

std::optional<ir::NodeId> definition_of(const ir::Program& program, ir::NodeId node) {
  const auto* read = (*program.graph)[node].as<ir::Read>();
  if (read == nullptr || program.streams[read->stream].is_eager) return std::nullopt;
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
