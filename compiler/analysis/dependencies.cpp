#include "analysis/dependencies.h"

#include <fmt/format.h>

#include <ostream>
#include <set>

#include "formats/json_writer.h"
#include "lola/render.h"
#include "support/dependency_order.h"
#include "support/overloaded.h"

namespace lolac::analysis {
namespace {

using namespace ir;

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
      std::visit(
          Overloaded{
              [&](const Read& read) { accesses.push_back({id, read.stream, read.offset, span}); },
              [&](const Slice& slice) {
                const std::optional<Int> length = longest_slice(graph, node.operands[0]);
                accesses.push_back({id, slice.stream, 0, span});
                accesses.push_back(
                    {id, slice.stream, length ? *length - 1 : Int{1} << 40, span, !length});
              },
              [](const AnyOf<Constant, Parameter, Variable, Call, ForeignCall, If, Construct, Field,
                             Is, Sequence, Function, Recursion, Recur, RunSpec, Once,
                             Tally> auto&) {},
          },
          node.form);
    });
  }
}

std::vector<std::vector<StreamId>> Dependencies::components() const {
  return dependency_order(machine_.streams, [&](StreamId stream) {
    std::vector<StreamId> read;
    for (const Access& access : of(stream)) read.push_back(access.to);
    return read;
  });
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
