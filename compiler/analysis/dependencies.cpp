#include "analysis/dependencies.h"

#include <fmt/core.h>

#include <ostream>
#include <set>

#include "lola/render.h"

namespace lolac::analysis {
namespace {

using namespace ir;

// Tarjan's algorithm.
class ComponentFinder {
 public:
  explicit ComponentFinder(const Dependencies& dependencies) : dependencies_(dependencies) {}

  size_t visit(StreamId stream) {
    if (const auto seen = position_.find(stream); seen != position_.end()) return seen->second;
    const size_t position = position_[stream] = stack_.size();
    stack_.push_back(stream);
    size_t lowest = position;
    for (const Access& access : dependencies_.of(stream))
      lowest = std::min(lowest, visit(access.to));
    if (lowest < position) return position_[stream] = lowest;
    for (const StreamId member : components.emplace_back(stack_.begin() + position, stack_.end())) {
      position_[member] = SIZE_MAX;
    }
    stack_.resize(position);
    return SIZE_MAX;
  }

  std::vector<std::vector<StreamId>> components;

 private:
  const Dependencies& dependencies_;
  std::vector<StreamId> stack_;
  std::unordered_map<StreamId, size_t> position_;
};

std::string quoted(const std::string& text) {
  const String name(text);
  std::string out;
  lola::append_json(out, lola::kStringShape, &name);
  return out;
}

}  // namespace

Dependencies::Dependencies(const Program& program, const Machine& machine) : machine_(machine) {
  const Graph& graph = *program.graph;
  for (const StreamId id : machine.streams) {
    const Stream& stream = program.streams[id];
    std::vector<Access>& accesses = accesses_[id];
    walk(graph, stream.roots(), [&](NodeId reached) {
      const Node& node = graph[reached];
      const Span span = node.site.value_or(stream.span);
      if (const auto* read = node.as<Read>())
        accesses.push_back({id, read->stream, read->offset, span});
      if (const auto* slice = node.as<Slice>()) {
        const Value* length = graph.value_of(node.operands[0]);
        accesses.push_back({id, slice->stream, 0, span});
        accesses.push_back({id, slice->stream,
                            length != nullptr ? length->as<Int>() - 1 : Int{1} << 40, span,
                            length == nullptr});
      }
    });
  }
}

std::vector<std::vector<StreamId>> Dependencies::components() const {
  ComponentFinder finder(*this);
  for (const StreamId stream : machine_.streams) finder.visit(stream);
  return std::move(finder.components);
}

void print_graph(const Program& program, std::ostream& out) {
  out << "digraph specification {\n";
  for (const MachineId id : program.machines.ids()) {
    const Machine& machine = program.machines[id];
    if (machine.kind == Machine::Kind::Unused) continue;
    const Dependencies dependencies(program, machine);
    out << fmt::format("  subgraph cluster_{} {{\n    label = {};\n", id.index,
                       quoted(machine.name));
    for (const StreamId stream : machine.streams) {
      const Stream& described = program.streams[stream];
      out << fmt::format("    s{} [label = {}, shape = {}];\n", stream.index,
                         quoted(described.title()),
                         described.as<InputId>() != nullptr ? "box" : "ellipse");
      std::set<std::pair<StreamId, Int>> drawn;
      for (const Access& access : dependencies.of(stream)) {
        if (!drawn.emplace(access.to, access.offset).second) continue;
        out << fmt::format("    s{} -> s{} [label = \"{}\"];\n", stream.index, access.to.index,
                           access.is_open_ended ? "unbounded" : std::to_string(access.offset));
      }
    }
    out << "  }\n";
  }
  out << "}\n";
}

}  // namespace lolac::analysis
