#include "ir/print.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cctype>
#include <ostream>

#include "core/utf8.h"
#include "support/overloaded.h"

namespace lolac::ir {
namespace {

class ExpressionPrinter {
 public:
  // Stops descending once about `budget` nodes are printed.
  explicit ExpressionPrinter(const Program& program, size_t budget = SIZE_MAX)
      : program_(program), graph_(*program.graph), budget_(budget) {}

  // Names the nodes that the roots use more than once, and returns their definitions.
  std::vector<std::string> name_shared(std::span<const NodeId> roots) {
    std::unordered_map<NodeId, int> uses;
    std::vector<NodeId> order;
    for (const NodeId root : roots) ++uses[root];
    walk(graph_, roots, [&](NodeId id) {
      order.push_back(id);
      for (const NodeId operand : graph_[id].operands) ++uses[operand];
    });
    std::vector<std::string> definitions;
    for (const NodeId id : order) {
      if (uses[id] < 2 || graph_[id].operands.empty()) continue;
      const std::string name = fmt::format("%{}", names_.size() + 1);
      definitions.push_back(fmt::format("{} = {}", name, print(id)));
      names_.emplace(id, name);
    }
    return definitions;
  }

  std::string print(NodeId id) {
    if (const auto named = names_.find(id); named != names_.end()) return named->second;
    if (budget_ == 0) return "...";
    --budget_;
    const Node& node = graph_[id];
    return std::visit([&](const auto& form) { return print(form, node, id); }, node.form);
  }

 private:
  std::string atom(NodeId id) {
    const Node& node = graph_[id];
    const std::string text = print(id);
    const bool is_bracketed =
        graph_.kind_of(id) == TypeKind::List || graph_.kind_of(id) == TypeKind::Tuple;
    const bool is_atomic = names_.contains(id) || node.as<Read>() || node.as<Field>() ||
                           text.find(' ') == std::string::npos ||
                           (node.as<Constant>() && graph_.kind_of(id) == TypeKind::String) ||
                           (is_bracketed && graph_.constructor_of(id));
    return is_atomic ? text : "(" + text + ")";
  }

  std::string list(std::span<const NodeId> ids, std::string_view separator) {
    std::vector<std::string> texts;
    for (const NodeId id : ids) texts.push_back(print(id));
    return fmt::format("{}", fmt::join(texts, separator));
  }

  std::string apply(std::string head, std::span<const NodeId> operands) {
    for (const NodeId operand : operands) head += " " + atom(operand);
    return head;
  }

  const Constructor& constructor(TypeId type, uint32_t index) {
    return graph_.types.constructors(type)[index];
  }

  std::string print(const Constant& /*form*/, const Node& node, NodeId id) {
    return graph_.shapes.show(node.type, *graph_.value_of(id));
  }
  std::string print(const Read& read, const Node& node, NodeId /*id*/) {
    std::string title = program_.streams[read.stream].title();
    if (read.offset == 0) return title;
    return fmt::format("{}[{}|{}]", title, read.offset, print(node.operands[0]));
  }
  std::string print(const Slice& slice, const Node& node, NodeId /*id*/) {
    return fmt::format("{}[:{}]", program_.streams[slice.stream].title(), print(node.operands[0]));
  }
  std::string print(const Parameter& parameter, const Node& /*node*/, NodeId /*id*/) {
    return program_.formals[parameter.formal].name;
  }
  std::string print(const Variable& variable, const Node& /*node*/, NodeId /*id*/) {
    return fmt::format("{}{}", static_cast<char>('a' + variable.position % 26), variable.level);
  }
  std::string print(const Call& call, const Node& node, NodeId /*id*/) {
    const std::string name(call.builtin->name);
    if (std::isalpha(name[0]) != 0) return apply(name, node.operands);
    const std::string left = atom(node.operands[0]);
    return fmt::format("{} {} {}", left, name, atom(node.operands[1]));
  }
  std::string print(const ForeignCall& call, const Node& node, NodeId /*id*/) {
    return apply(program_.foreign.functions[call.function].name, node.operands);
  }
  std::string print(const If& /*form*/, const Node& node, NodeId /*id*/) {
    const std::vector<NodeId>& parts = node.operands;
    const bool is_and = graph_.is_boolean(parts[2], false);
    if (is_and || graph_.is_boolean(parts[1], true)) {
      const std::string left = atom(parts[0]);
      return fmt::format("{} {} {}", left, is_and ? "&&" : "||", atom(parts[is_and ? 1 : 2]));
    }
    const std::string condition = print(parts[0]), then = print(parts[1]);
    return fmt::format("if {} then {} else {}", condition, then, print(parts[2]));
  }
  std::string print(const Construct& construct, const Node& node, NodeId id) {
    if (graph_.kind_of(id) == TypeKind::List) return "[" + list(node.operands, ", ") + "]";
    if (graph_.kind_of(id) == TypeKind::Tuple) return "(" + list(node.operands, ", ") + ")";
    return apply(constructor(node.type, construct.constructor).name, node.operands);
  }
  std::string print(const Field& field, const Node& node, NodeId /*id*/) {
    const Constructor& owner = constructor(graph_.type_of(node.operands[0]), field.constructor);
    const std::string name = owner.field_names.empty() ? owner.name + std::to_string(field.position)
                                                       : owner.field_names[field.position];
    return atom(node.operands[0]) + "." + name;
  }
  std::string print(const Is& is, const Node& node, NodeId /*id*/) {
    const TypeId type = graph_.type_of(node.operands[0]);
    return atom(node.operands[0]) + " is " + constructor(type, is.constructor).name;
  }
  std::string print(const Sequence& /*form*/, const Node& node, NodeId /*id*/) {
    return apply("seq", node.operands);
  }
  std::string print(const Function& /*form*/, const Node& node, NodeId /*id*/) {
    const std::string variables =
        list(std::span(node.operands).first(node.operands.size() - 1), " ");
    return fmt::format("\\{} -> {}", variables, print(node.operands.back()));
  }
  std::string print(const Recursion& /*form*/, const Node& node, NodeId /*id*/) {
    const Level level = graph_[node.operands[0]].as<Function>()->level;
    return apply(fmt::format("fix self{}", level), node.operands);
  }
  std::string print(const Recur& recur, const Node& node, NodeId /*id*/) {
    return apply(fmt::format("self{}", recur.level), node.operands);
  }
  std::string print(const RunSpec& run, const Node& node, NodeId /*id*/) {
    return apply("run " + program_.machines[run.machine].name, node.operands);
  }
  std::string print(const Once& /*form*/, const Node& node, NodeId /*id*/) {
    return apply("once", std::span(graph_[node.operands[0]].operands));
  }
  std::string print(const Tally& tally, const Node& node, NodeId /*id*/) {
    static constexpr const char* kNames[] = {"count", "holds", "sum", "maximum", "minimum"};
    return apply(fmt::format("tally {}", kNames[static_cast<int>(tally.kind)]), node.operands);
  }

  const Program& program_;
  Graph& graph_;
  size_t budget_;
  std::unordered_map<NodeId, std::string> names_;
};

std::string describe(const Program& program, const Over& over, ExpressionPrinter& printer) {
  std::string text = program.machines[over.machine].name;
  text += fmt::format(" over {}{}{}", over.is_in_place ? "in place " : "",
                      over.takes_edits ? "edits " : "", printer.print(over.parameters));
  const std::pair<const char*, std::optional<NodeId>> clauses[] = {
      {"updating", over.keys},
      {"when", over.filter},
      {"noting", over.note},
      {over.recalls ? "recalling" : "withInit", over.past}};
  for (const auto& [keyword, clause] : clauses) {
    if (clause) text += fmt::format("\n      {} {}", keyword, printer.print(*clause));
  }
  return text;
}

void print(const Program& program, const Stream& stream, std::ostream& out) {
  ExpressionPrinter printer(program);
  const std::vector<std::string> shared = printer.name_shared(stream.roots());
  const std::string definition = std::visit(
      Overloaded{
          [&](InputId input) { return fmt::format("field \"{}\"", program.inputs[input].field); },
          [&](const Equation& equation) {
            const std::string body = printer.print(equation.body);
            return equation.rebuild
                       ? body + "\n      rebuilt as " + printer.print(*equation.rebuild)
                       : body;
          },
          [&](const Over& over) { return describe(program, over, printer); },
          [](const Log&) { return std::string("log of events"); },
      },
      stream.definition);
  const char* role = stream.as<InputId>() != nullptr ? "input" : stream.is_eager ? "eager" : "lazy";
  out << fmt::format("  {}{} {} :: {} = {}\n", stream.is_steady() ? "steady " : "", role,
                     stream.title(), program.graph->types.show(stream.type), definition);
  for (const std::string& line : shared) out << "      where " << line << '\n';
}

void print(const Program& program, const Machine& machine, std::ostream& out) {
  static constexpr const char* kKinds[] = {"monitor", "innerspec", "instance", "partition"};
  out << kKinds[static_cast<int>(machine.kind)] << ' ' << machine.name;
  for (const auto* formals : {&machine.inherited_parameters, &machine.own_parameters}) {
    for (const FormalId id : *formals) {
      const Formal& formal = program.formals[id];
      out << fmt::format(" <{} {}>", program.graph->types.show(formal.type), formal.name);
    }
  }
  out << '\n';
  for (const StreamId stream : machine.streams) print(program, program.streams[stream], out);
  std::vector<std::string> outputs;
  outputs.reserve(machine.outputs.size());
  for (const StreamId stream : machine.outputs) outputs.push_back(program.streams[stream].title());
  out << fmt::format("  yields ({})\n", fmt::join(outputs, ", "));
}

}  // namespace

void print(const Program& program, std::ostream& out) {
  for (const Machine& machine : program.machines) {
    if (machine.kind != Machine::Kind::Unused) print(program, machine, out);
  }
}

std::string abbreviate(const Program& program, NodeId node, size_t width) {
  std::string text = ExpressionPrinter(program, width).print(node);
  if (text.size() <= width) return text;
  while (width > 0 && lola::utf8::is_continuation(text[width])) --width;
  return text.substr(0, width) + "...";
}

}  // namespace lolac::ir
