#include "ir/verify.h"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "ir/print.h"
#include "support/overloaded.h"

namespace lolac::ir {
namespace {

class Verifier {
 public:
  Verifier(const Program& program, MachineId id, std::vector<std::string>& breaches)
      : program_(program),
        graph_(*program.graph),
        id_(id),
        machine_(program.machines[id]),
        streams_(machine_.streams.begin(), machine_.streams.end()),
        breaches_(breaches) {}

  void run() {
    for (const StreamId id : machine_.streams) {
      stream_ = &program_.streams[id];
      std::visit([&](const auto& definition) { check(definition); }, stream_->definition);
      for (const NodeId root : stream_->roots()) {
        require(graph_.facts(root).is_closed(), "a variable is unbound");
      }
      walk(graph_, stream_->roots(), [&](NodeId node) { check_node(node); });
    }
  }

 private:
  void require(bool holds, std::string_view breach) {
    if (!holds) breaches_.push_back(fmt::format("in {}, {}", stream_->title(), breach));
  }

  void check(InputId input) {
    require(program_.inputs[input].type == stream_->type, "the input has another type");
  }
  void check(const Equation& equation) {
    require(graph_.type_of(equation.body) == stream_->type, "the body has another type");
  }
  void check(const Over& over) {
    require(over.machine < id_, "an instance's machine comes too late");
    require(stream_->is_eager, "instances are not stepped at every instant");
    require(over.filter.has_value() == over.note.has_value(), "a filter and its note are parted");
  }
  void check(const Log& /*log*/) { require(stream_->is_eager, "a log misses instants"); }

  void check_node(NodeId id) {
    const Node& node = graph_[id];
    for (const TypeKind kind : {TypeKind::Variable, TypeKind::Function, TypeKind::Spec}) {
      require(!graph_.types.contains(node.type, kind), "a type is not first-order and monomorphic");
    }
    const bool takes_functions = traits_of(node).takes_functions;
    for (const NodeId operand : node.operands) {
      require(takes_functions || !graph_[operand].as<Function>(), "a function is used as a value");
    }
    if (!std::visit([&](const auto& form) { return is_sound(form, node); }, node.form)) {
      require(false, "this is malformed: " + abbreviate(program_, id, 200));
    }
  }

  bool has_type(const Node& node, size_t operand, TypeId type) const {
    return operand < node.operands.size() && graph_.type_of(node.operands[operand]) == type;
  }

  bool is_sound(const Read& read, const Node& node) const {
    const Stream& stream = program_.streams[read.stream];
    return streams_.contains(read.stream) && stream.type == node.type &&
           (read.offset == 0 ? node.operands.empty()
                             : stream.is_eager && has_type(node, 0, node.type));
  }
  bool is_sound(const Slice& slice, const Node& node) const {
    return streams_.contains(slice.stream) && program_.streams[slice.stream].is_eager &&
           has_type(node, 0, graph_.types.make(TypeKind::Int));
  }
  bool is_sound(const Parameter& parameter, const Node& /*node*/) const {
    return std::ranges::count(machine_.own_parameters, parameter.formal) +
               std::ranges::count(machine_.inherited_parameters, parameter.formal) ==
           1;
  }
  static bool is_sound(const Call& call, const Node& node) {
    return call.builtin->evaluate != nullptr && !node.operands.empty();
  }
  bool is_sound(const ForeignCall& call, const Node& node) const {
    const ForeignFunction& function = program_.foreign.functions[call.function];
    return node.type == function.result &&
           std::ranges::equal(node.operands, function.parameters, {},
                              [&](NodeId operand) { return graph_.type_of(operand); });
  }
  bool is_sound(const If& /*form*/, const Node& node) const {
    return has_type(node, 0, graph_.types.make(TypeKind::Bool)) && has_type(node, 1, node.type) &&
           has_type(node, 2, node.type);
  }
  bool is_sound(const Construct& construct, const Node& node) const {
    const Type& type = graph_.types[node.type];
    const std::vector<TypeId> wanted =
        type.kind == TypeKind::List
            ? std::vector(node.operands.size(), type.arguments[0])
            : graph_.types.constructors(node.type)[construct.constructor].fields;
    return std::ranges::equal(node.operands, wanted, {},
                              [&](NodeId id) { return graph_.type_of(id); });
  }
  bool is_sound(const Recursion& /*form*/, const Node& node) const {
    const Node& function = graph_[node.operands[0]];
    return function.as<Function>() != nullptr && function.type == node.type &&
           function.operands.size() == node.operands.size();
  }
  bool is_sound(const RunSpec& run, const Node& node) const {
    const Machine& inner = program_.machines[run.machine];
    const size_t events = run.events == RunSpec::Events::Lists      ? inner.fed_inputs.size()
                          : run.events == RunSpec::Events::External ? 1
                                                                    : 2;
    return run.machine < id_ && node.operands.size() == inner.own_parameters.size() + events;
  }
  bool is_sound(const Once& /*form*/, const Node& node) const {
    const Facts& facts = graph_.facts(node.operands[0]);
    return has_type(node, 0, node.type) && facts.is_closed() && !facts.reads_parameter;
  }
  bool is_sound(const Tally& tally, const Node& node) const {
    return node.operands.size() == (tally.kind == Tally::Kind::Holds ? 4 : 3) &&
           graph_.facts(node.operands[1]).is_closed();
  }
  static bool is_sound(
      const AnyOf<Constant, Variable, Field, Is, Sequence, Function, Recur> auto& /*form*/,
      const Node& /*node*/) {
    return true;
  }

  const Program& program_;
  Graph& graph_;
  MachineId id_;
  const Machine& machine_;
  std::unordered_set<StreamId> streams_;
  std::vector<std::string>& breaches_;
  const Stream* stream_ = nullptr;
};

}  // namespace

std::vector<std::string> verify(const Program& program) {
  std::vector<std::string> breaches;
  for (const MachineId machine : program.machines.ids()) Verifier(program, machine, breaches).run();
  return breaches;
}

}  // namespace lolac::ir
