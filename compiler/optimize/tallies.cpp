#include <algorithm>

#include "optimize/passes.h"
#include "optimize/pipelines.h"

namespace lolac::optimize {
namespace {

using namespace ir;

class TallyMaker {
 public:
  explicit TallyMaker(Program& program) : program_(program), graph_(*program.graph) {}

  std::optional<NodeId> replace(NodeId id) {
    const Node& node = graph_[id];
    if (node.as<Call>() == nullptr || !graph_.facts(id).is_closed()) return std::nullopt;
    const Op op = node.as<Call>()->builtin->op;
    constexpr std::array kAggregates{Op::Any,     Op::Fold,   Op::IsEmpty, Op::Length,
                                     Op::Maximum, Op::Member, Op::Minimum, Op::Sum};
    if (std::ranges::count(kAggregates, op) == 0) return std::nullopt;
    const Node& container = graph_[node.operands.back()];
    if ((op == Op::Maximum || op == Op::Minimum) && container.calls(Op::Cons)) {
      return extreme_of_cons(id, op == Op::Maximum, container);
    }
    const std::optional<Pipeline> pipeline = trace_pipeline(program_, node.operands.back());
    if (!pipeline) return std::nullopt;
    switch (op) {
      case Op::Any:
        return any(id, *pipeline);
      case Op::Member:
        return member(id, *pipeline);
      case Op::Length:
      case Op::IsEmpty:
        return size(id, *pipeline);
      case Op::Sum:
        return sum(id, node.operands[0], pipeline->item[0], *pipeline);
      case Op::Fold:
        return fold(id, *pipeline);
      default:
        return extreme(id, op == Op::Maximum, *pipeline, pipeline->item[0]);
    }
  }

 private:
  // Makes the wanted value of a tally's result.
  using Conclusion = std::function<NodeId(NodeId)>;

  bool has_doubles(NodeId id) {
    return graph_.types.contains(graph_.type_of(id), TypeKind::Double);
  }
  TypeId integer() { return graph_.types.make(TypeKind::Int); }

  std::optional<NodeId> any(NodeId plain, Pipeline pipeline) {
    const NodeId holds = inline_function(graph_, graph_[plain].operands[0], pipeline.item);
    const Node& test = graph_[holds];
    for (size_t side = 0; test.calls(Op::Equal) && side < 2; ++side) {
      const NodeId wanted = test.operands[side], share = test.operands[1 - side];
      const Facts& facts = graph_.facts(wanted);
      if (facts.is_closed() && facts.reads_trace && facts.is_harmless() && !has_doubles(wanted)) {
        return look_for(wanted, share, pipeline, plain);
      }
    }
    pipeline.is_kept = graph_.both(pipeline.is_kept, holds);
    return count(pipeline, plain, Op::NotEqual);
  }

  std::optional<NodeId> member(NodeId plain, const Pipeline& pipeline) {
    const Node& node = graph_[plain];
    if (pipeline.source == node.operands[1] || !graph_.facts(node.operands[0]).is_harmless())
      return std::nullopt;
    return look_for(node.operands[0], pipeline.item[0], pipeline, plain);
  }

  std::optional<NodeId> look_for(NodeId wanted, NodeId share, const Pipeline& pipeline,
                                 NodeId plain) {
    const TypeId truth = graph_.type_of(plain);
    if (is_whole(pipeline) && share == pipeline.variables[0] && pipeline.variables.size() == 2) {
      return graph_.call(Op::Member, truth, {wanted, pipeline.source});
    }
    return tally(Tally::Kind::Holds, pipeline, share, truth, plain, wanted);
  }

  bool is_whole(const Pipeline& pipeline) const {
    return graph_.is_boolean(pipeline.is_kept, true);
  }

  std::optional<NodeId> size(NodeId plain, const Pipeline& pipeline) {
    const Node& node = graph_[plain];
    const Op op = node.as<Call>()->builtin->op;
    if (is_whole(pipeline)) return graph_.call(op, node.type, {pipeline.source});
    return count(pipeline, plain, op == Op::IsEmpty ? std::optional(Op::Equal) : std::nullopt);
  }

  // The number of entries kept, or a comparison of that with zero.
  std::optional<NodeId> count(const Pipeline& pipeline, NodeId plain,
                              std::optional<Op> comparison) {
    return tally(Tally::Kind::Count, pipeline, graph_.tuple({}), integer(), plain, std::nullopt,
                 [&](NodeId number) {
                   return comparison ? graph_.call(*comparison, graph_.type_of(plain),
                                                   {number, graph_.integer(0)})
                                     : number;
                 });
  }

  // Only an Int sum is exactly the same in any order.
  std::optional<NodeId> sum(NodeId plain, NodeId first, NodeId term, const Pipeline& pipeline) {
    if (first != graph_.integer(0)) return std::nullopt;
    return tally(Tally::Kind::Sum, pipeline, term, integer(), plain);
  }

  std::optional<NodeId> extreme(NodeId plain, bool is_greatest, const Pipeline& pipeline,
                                NodeId share, const Conclusion& conclude = std::identity()) {
    // Values that compare equal must be alike, which a Double inside another value need not be.
    if (graph_.kind_of(plain) != TypeKind::Double && has_doubles(plain)) return std::nullopt;
    return tally(is_greatest ? Tally::Kind::Maximum : Tally::Kind::Minimum, pipeline, share,
                 graph_.type_of(plain), plain, std::nullopt, conclude);
  }

  // The extreme of `first` and the shares of a list. `pick` sets `first` against the list's own.
  std::optional<NodeId> extreme_from(NodeId plain, bool is_greatest, NodeId first, NodeId list,
                                     const Pipeline& pipeline, NodeId share,
                                     const Conclusion& pick) {
    const std::optional<NodeId> best = extreme(plain, is_greatest, pipeline, share, pick);
    const std::optional<NodeId> is_empty =
        size(graph_.call(Op::IsEmpty, graph_.types.make(TypeKind::Bool), {list}), pipeline);
    if (!best || !is_empty) return std::nullopt;
    return graph_.sequence({first}, graph_.choose(*is_empty, first, *best));
  }

  std::optional<NodeId> extreme_of_cons(NodeId plain, bool is_greatest, const Node& cons) {
    const NodeId first = cons.operands[0], rest = cons.operands[1];
    const std::optional<Pipeline> pipeline = trace_pipeline(program_, rest);
    if (!pipeline) return std::nullopt;
    return extreme_from(
        plain, is_greatest, first, rest, *pipeline, pipeline->item[0], [&](NodeId best) {
          const NodeId is_later_greater =
              graph_.call(Op::AtLeast, graph_.types.make(TypeKind::Bool), {best, first});
          return graph_.choose(is_later_greater, is_greatest ? best : first,
                               is_greatest ? first : best);
        });
  }

  // For a step that compares two values and gives one of them: whether it is the greater.
  std::optional<bool> picks_greater(const Node& step) const {
    if (step.as<If>() == nullptr) return std::nullopt;
    const Node& test = graph_[step.operands[0]];
    const std::string_view name = test.as<Call>() != nullptr ? test.as<Call>()->builtin->name : "";
    const bool is_greater = name == ">" || name == ">=";
    if ((!is_greater && name != "<" && name != "<=") ||
        !std::ranges::is_permutation(test.operands, std::span(step.operands).subspan(1))) {
      return std::nullopt;
    }
    return is_greater == (step.operands[1] == test.operands[0]);
  }

  // A fold that is a sum, an extreme or a search under another name.
  std::optional<NodeId> fold(NodeId plain, Pipeline pipeline) {
    const Node& node = graph_[plain];
    const NodeId state = graph_.make({Variable{1, 2}, node.type});
    const NodeId stepped =
        inline_function(graph_, node.operands[0], std::array{state, pipeline.item[0]});
    const Node& step = graph_[stepped];
    const auto is_apart = [&](NodeId part) {
      bool uses_state = false;
      walk(graph_, {&part, 1}, [&](NodeId id) { uses_state |= id == state; });
      return !uses_state;
    };
    for (size_t side = 0; step.calls(Op::Add) && side < 2; ++side) {
      if (step.operands[side] == state && is_apart(step.operands[1 - side])) {
        return sum(plain, node.operands[1], step.operands[1 - side], pipeline);
      }
    }
    const std::optional<bool> is_greatest = picks_greater(step);
    for (size_t side = 1; is_greatest && side < 3; ++side) {
      const NodeId first = node.operands[1], share = step.operands[3 - side];
      if (step.operands[side] != state || !is_apart(share)) continue;
      return extreme_from(
          plain, *is_greatest, first, node.operands[2], pipeline, share, [&](NodeId best) {
            return Rewriter(graph_, [&](NodeId id, Rewriter& rewriter) {
              return id == state ? first : id == share ? best : rewriter.descend(id);
            })(stepped);
          });
    }
    for (const bool is_or : {true, false}) {
      if (step.as<If>() == nullptr || step.operands[0] != state ||
          !graph_.is_boolean(node.operands[1], !is_or))
        continue;
      const NodeId rest = step.operands[is_or ? 2 : 1];
      if (!graph_.is_boolean(step.operands[is_or ? 1 : 2], is_or) || !is_apart(rest)) continue;
      pipeline.is_kept =
          graph_.both(pipeline.is_kept, is_or ? rest : graph_.call(Op::Not, node.type, {rest}));
      return count(pipeline, plain, is_or ? Op::NotEqual : Op::Equal);
    }
    return std::nullopt;
  }

  // All that a contribution reads from the trace. Nothing if it must not be evaluated on entries
  // that the plain computation would pass over, or while its container is being walked.
  std::optional<NodeId> environment_of(NodeId body) {
    std::vector<NodeId> parts;
    bool is_fit = true;
    walk(graph_, {&body, 1}, [&](NodeId id) {
      const Node& node = graph_[id];
      is_fit &=
          node.as<Recursion>() == nullptr && !traits_of(node).machine && !node.calls(Op::Until);
      // A read whose default or length depends on the entry cannot be set apart from it.
      is_fit &= graph_.facts(id).is_closed() || !traits_of(node).stream;
      if (graph_.facts(id).is_closed() && id != body) return;
      for (const NodeId part :
           id == body && graph_.facts(id).is_closed() ? std::vector{id} : node.operands) {
        const Facts& facts = graph_.facts(part);
        if (!facts.is_closed() || graph_.value_of(part) != nullptr ||
            std::ranges::count(parts, part) > 0)
          continue;
        is_fit &= graph_[part].as<Function>() == nullptr || !facts.reads_trace;
        is_fit &= !graph_.types.contains(graph_.type_of(part), TypeKind::Set) &&
                  !graph_.types.contains(graph_.type_of(part), TypeKind::Map);
        if (facts.reads_trace) parts.push_back(part);
      }
    });
    if (!is_fit) return std::nullopt;
    for (NodeId& part : parts)
      part = graph_.facts(part).is_harmless() ? part : graph_.attempt(part);
    return graph_.tuple(parts);
  }

  std::optional<NodeId> tally(Tally::Kind kind, const Pipeline& pipeline, NodeId share, TypeId type,
                              NodeId plain, std::optional<NodeId> wanted = {},
                              const Conclusion& conclude = std::identity()) {
    const NodeId body =
        graph_.choose(pipeline.is_kept, graph_.just(share), graph_.nothing(graph_.type_of(share)));
    const std::optional<NodeId> environment = environment_of(body);
    if (!environment) return std::nullopt;
    std::vector<NodeId> operands{pipeline.source, graph_.function(1, pipeline.variables, body),
                                 *environment};
    if (wanted) operands.push_back(*wanted);
    const NodeId kept = graph_.make(
        {Tally{kind}, graph_.types.maybe(type), std::move(operands), graph_[plain].site});
    const NodeId result = conclude(graph_.field(1, 0, kept));
    const bool always_tells =
        (kind == Tally::Kind::Count || kind == Tally::Kind::Holds) && !graph_.facts(body).may_fault;
    return always_tells ? result : graph_.choose(graph_.is(1, kept), result, plain);
  }

  Program& program_;
  Graph& graph_;
};

}  // namespace

void keep_tallies(Program& program) {
  TallyMaker maker(program);
  rewrite_all(program, [&](NodeId id, Rewriter& rewriter) {
    const NodeId rewritten = rewriter.descend(id);
    return maker.replace(rewritten).value_or(rewritten);
  });
}

}  // namespace lolac::optimize
