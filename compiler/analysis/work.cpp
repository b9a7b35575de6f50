#include "analysis/work.h"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "ir/print.h"
#include "support/overloaded.h"

namespace lolac::analysis {
namespace {

using namespace ir;

// Finds the containers that are carried from one instant to the next. One that comes with an event
// costs no more to walk than the event did to read.
class Accumulation {
 public:
  explicit Accumulation(const Program& program) : program_(program), graph_(*program.graph) {}

  bool of(StreamId id) {
    const Stream& stream = program_.streams[id];
    if (!is_container(stream.type)) return false;
    return std::visit(Overloaded{
                          [&](const Equation& equation) {
                            // A stream that is met again on the way is built from its own past.
                            if (streams_.try_emplace(id, true).second)
                              streams_[id] = of(equation.body);
                            return streams_[id];
                          },
                          [](const Over&) { return true; },
                          [](const AnyOf<InputId, Log> auto&) { return false; },
                      },
                      stream.definition);
  }

  bool of(NodeId id) {
    const Node& node = graph_[id];
    if (!is_container(node.type)) return false;
    if (const auto known = nodes_.find(id); known != nodes_.end()) return known->second;
    const bool is_carried =
        node.as<Slice>() != nullptr || (node.as<Read>() != nullptr && of(node.as<Read>()->stream));
    return nodes_[id] = is_carried ||
                        std::ranges::any_of(node.operands, [&](NodeId part) { return of(part); });
  }

 private:
  bool is_container(TypeId type) {
    return std::ranges::any_of(std::array{TypeKind::List, TypeKind::Set, TypeKind::Map},
                               [&](TypeKind kind) { return graph_.types.contains(type, kind); });
  }

  const Program& program_;
  Graph& graph_;
  std::unordered_map<StreamId, bool> streams_;
  std::unordered_map<NodeId, bool> nodes_;
};

// The container that a call walks from end to end, if it is one that accumulates.
std::optional<NodeId> walked_by(const Node& call, Accumulation& accumulation) {
  const auto accumulates = [&](NodeId operand) { return accumulation.of(operand); };
  const Cost cost = call.as<Call>()->builtin->cost;
  if (cost == Cost::Constant) return std::nullopt;
  if (cost == Cost::Smaller && !std::ranges::all_of(call.operands, accumulates))
    return std::nullopt;
  return accumulates(call.operands.back()) ? std::optional(call.operands.back()) : std::nullopt;
}

// A stream is rebuilt only when a monitor resumes.
std::vector<NodeId> usual_roots(const Stream& stream) {
  return stream.is_rebuilt() ? std::vector{stream.as<Equation>()->body} : stream.roots();
}

// The stream, or failing that the expression, at the bottom of a chain of list operations.
std::string subject_of(const Program& program, NodeId node) {
  const Graph& graph = *program.graph;
  while (graph[node].as<Call>() != nullptr) node = graph[node].operands.back();
  const auto* read = graph[node].as<Read>();
  return read != nullptr ? program.streams[read->stream].title() : abbreviate(program, node, 40);
}

}  // namespace

void walk_usual_path(const Graph& graph, std::span<const NodeId> roots,
                     const std::function<void(NodeId)>& visit) {
  std::unordered_set<NodeId> seen;
  const auto enter = [&](const auto& self, NodeId id) -> void {
    if (!seen.insert(id).second) return;
    std::span<const NodeId> operands = graph[id].operands;
    if (graph[id].as<Once>() != nullptr) operands = {};
    if (graph[id].as<If>() != nullptr && graph[operands[0]].as<Is>() != nullptr &&
        graph[graph[operands[0]].operands[0]].as<Tally>() != nullptr) {
      operands = operands.first(2);
    }
    for (const NodeId operand : operands) self(self, operand);
    visit(id);
  };
  for (const NodeId root : roots) enter(enter, root);
}

std::unordered_set<StreamId> usual_streams(const Program& program, const Machine& machine) {
  std::unordered_set<StreamId> usual;
  const auto include = [&](const auto& self, StreamId stream) -> void {
    if (!usual.insert(stream).second) return;
    walk_usual_path(*program.graph, usual_roots(program.streams[stream]), [&](NodeId id) {
      if (const auto read = traits_of((*program.graph)[id]).stream) self(self, *read);
    });
  };
  for (const StreamId stream : machine.streams) {
    if (program.streams[stream].is_eager) include(include, stream);
  }
  return usual;
}

bool accumulates(const Program& program, StreamId stream) {
  return Accumulation(program).of(stream);
}

Work work_per_event(const Program& program, StreamId id) {
  const Graph& graph = *program.graph;
  const Stream& stream = program.streams[id];
  Accumulation accumulation(program);
  Work work;
  const auto note = [&](Span span, std::string what) {
    if (std::ranges::count(work.visits, what, &Visit::what) == 0)
      work.visits.push_back({span, std::move(what)});
  };
  if (const auto* over = stream.as<Over>()) {
    work.follows_change = true;
    if (!over->keys && !graph.types.is_maybe(stream.type)) {
      note(stream.span, over->filter ? "tests every instance, as `when` has no key equality"
                                     : "steps every instance, as there is no `updating` or `when`");
    }
  }
  walk_usual_path(graph, usual_roots(stream), [&](NodeId reached) {
    const Node& node = graph[reached];
    const Span span = node.site.value_or(stream.span);
    if (const auto* run = node.as<RunSpec>()) {
      note(span, fmt::format("runs {} over its events", program.machines[run->machine].name));
    } else if (node.as<Tally>() != nullptr) {
      work.follows_change = true;
      const NodeId environment = node.operands[2];
      if (!graph.facts(environment).reads_trace || !accumulation.of(node.operands[0])) return;
      note(span,
           fmt::format("visits all of {} when {} changes", subject_of(program, node.operands[0]),
                       abbreviate(program, environment, 40)));
    } else if (node.as<Call>() != nullptr) {
      const std::optional<NodeId> walked = walked_by(node, accumulation);
      if (walked) note(span, "visits all of " + subject_of(program, *walked));
    } else if (node.as<ForeignCall>() != nullptr) {
      for (const NodeId operand : node.operands) {
        if (accumulation.of(operand))
          note(span, "hands C++ all of " + subject_of(program, operand));
      }
    } else if (node.as<Recursion>() != nullptr && accumulation.of(node.operands.back())) {
      note(span, "recurses over " + subject_of(program, node.operands.back()));
    }
  });
  return work;
}

}  // namespace lolac::analysis
