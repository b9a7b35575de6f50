#include "optimize/pipelines.h"

#include <algorithm>

#include "optimize/passes.h"

namespace lolac::optimize {
namespace {

using namespace ir;

// Walking a slice this short costs less than keeping track of it.
constexpr Int kShortSlice = 16;

class Tracer {
 public:
  explicit Tracer(Program& program) : program_(program), graph_(*program.graph) {}

  std::optional<Pipeline> trace(NodeId written) {
    const NodeId id = resolve(written);
    const Node& node = graph_[id];
    if (!is_stage(node)) return start(id);
    std::optional<Pipeline> pipeline = trace(node.operands.back());
    if (!pipeline) return std::nullopt;
    std::vector<NodeId>& item = pipeline->item;
    if (node.calls(Op::Keys)) item = {item[0]};
    if (node.calls(Op::Values)) item = {item[1]};
    if (node.operands.size() == 1) return pipeline;

    const NodeId result = inline_function(graph_, node.operands[0], item);
    if (node.calls(Op::Filter) || node.calls(Op::Restrict) || node.calls(Op::RestrictKeys)) {
      pipeline->is_kept = graph_.both(pipeline->is_kept, result);
    } else {
      pipeline->is_kept =
          graph_.both(pipeline->is_kept, graph_.sequence({result}, graph_.boolean(true)));
      item = node.calls(Op::MapValues) ? std::vector{item[0], result} : std::vector{result};
    }
    return pipeline;
  }

 private:
  static bool is_stage(const Node& node) {
    return std::ranges::any_of(std::array{Op::Entries, Op::Filter, Op::Keys, Op::Map, Op::MapValues,
                                          Op::Restrict, Op::RestrictKeys, Op::Reverse, Op::Values},
                               [&](Op op) { return node.calls(op); });
  }

  // Looks through the names given to stages.
  NodeId resolve(NodeId id) {
    const std::optional<NodeId> body = definition_of(program_, id);
    if (!body) return id;
    const NodeId inner = resolve(*body);
    return is_stage(graph_[inner]) || graph_[inner].as<Slice>() != nullptr ? inner : id;
  }

  std::optional<Pipeline> start(NodeId source) {
    const Type& type = graph_.types[graph_.type_of(source)];
    if (type.kind == TypeKind::String || !graph_.facts(source).reads_trace) return std::nullopt;
    if (type.kind == TypeKind::List && !is_window(source)) return std::nullopt;
    std::vector<TypeId> entry = type.arguments;
    if (type.kind == TypeKind::Set) entry.push_back(graph_.types.make(TypeKind::Tuple));
    Pipeline pipeline{source, {}, {}, graph_.boolean(true)};
    for (const TypeId part : entry) {
      pipeline.variables.push_back(
          graph_.make({Variable{1, static_cast<uint32_t>(pipeline.variables.size())}, part}));
    }
    pipeline.item = pipeline.variables;
    return pipeline;
  }

  // A list that is likely to overlap its former self: a slice, or a stream built from its own past.
  bool is_window(NodeId list) {
    const Node& node = graph_[list];
    if (node.as<Slice>() != nullptr) {
      const Value* length = graph_.value_of(node.operands[0]);
      return length == nullptr || length->as<Int>() > kShortSlice;
    }
    const auto* read = node.as<Read>();
    bool reads_itself = false;
    if (read == nullptr) return false;
    walk(graph_, program_.streams[read->stream].roots(), [&](NodeId id) {
      reads_itself |=
          graph_[id].as<Read>() != nullptr && graph_[id].as<Read>()->stream == read->stream;
    });
    return reads_itself;
  }

  Program& program_;
  Graph& graph_;
};

}  // namespace

std::optional<Pipeline> trace_pipeline(Program& program, NodeId container) {
  return Tracer(program).trace(container);
}

}  // namespace lolac::optimize
