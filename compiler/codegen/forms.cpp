// The C++ for each form of node.

#include <fmt/ranges.h>

#include <algorithm>

#include "codegen/body.h"
#include "codegen/foreign.h"

namespace lolac::codegen {
namespace {

using namespace ir;

constexpr size_t kLongestInlineLambda = 70;

std::string shift(Int offset) {
  return offset == 0 ? "" : fmt::format(" {} {}", offset > 0 ? '+' : '-', std::abs(offset));
}

// The operands that a spelling marks with ^, as bits.
unsigned consumed_by(std::string_view spelling) {
  unsigned bits = 0;
  for (size_t at = 0; (at = spelling.find('^', at)) != std::string_view::npos;)
    bits |= 1U << (spelling[++at] - '0');
  return bits;
}

}  // namespace

std::string BodyEmitter::site(NodeId id) const {
  const std::optional<Span>& span = graph_[id].site;
  return span ? quote(unit_.sources.place(*span)) : "nullptr";
}

// The texts of all the operands of one C++ call, of which the given ones may be moved from.
std::vector<std::string> BodyEmitter::texts(std::vector<Code>& codes, Code& within,
                                            unsigned consumed) {
  const auto is_consumed = [&](size_t i) {
    return consumed == ~0U || (i < 32 && (consumed >> i & 1) != 0);
  };
  const auto moves = [&](size_t i) { return is_consumed(i) && codes[i].variable != nullptr; };
  Prepared call;
  for (size_t i = 0; i < codes.size(); ++i) call.code.moves |= moves(i);
  then(codes, call);
  // Moves are noted first, so that a second use of the variable in this call forbids them.
  std::vector<std::string> all(codes.size());
  for (const bool is_moves_turn : {true, false}) {
    for (size_t i = 0; i < codes.size(); ++i) {
      const bool is_repeated =
          moves(i) && std::ranges::count(codes, codes[i].variable, &Code::variable) > 1;
      if (moves(i) == is_moves_turn) all[i] = text(codes[i], &within, moves(i) && !is_repeated);
    }
  }
  return all;
}

std::optional<StreamId> BodyEmitter::table_read_by(const Term& term) const {
  const auto* read = graph_[term.node].as<Read>();
  if (read == nullptr || layout_.access(read->stream) != MachineLayout::Access::Table)
    return std::nullopt;
  return read->stream;
}

BodyEmitter::Code BodyEmitter::compute(const Constant& /*form*/, Term& term) {
  std::string literal = unit_.data.constant(graph_.type_of(term.node), *graph_.value_of(term.node));
  const bool is_negative = literal.starts_with('-');
  return {.text = std::move(literal), .is_compound = is_negative};
}

BodyEmitter::Code BodyEmitter::compute(const Read& read, Term& term) {
  const auto at_offset = [&]() -> Code {
    if (mode_ == Mode::OnDemand) {
      return {.text = layout_.demanded(read.stream, shift(read.offset)),
              .faults = layout_.is_computed_on_demand(read.stream)};
    }
    if (table_read_by(term)) return {layout_.current(read.stream) + ".to_map()"};
    if (read.offset == 0) return {.text = layout_.current(read.stream), .faults = read.may_fault};
    const std::string past =
        fmt::format("{}_past[now.instant{}]", layout_.stem(read.stream), shift(read.offset));
    return {layout_.is_last_read(id_, term.node) ? fmt::format("std::move({})", past) : past};
  };
  if (read.offset == 0) return at_offset();
  if (is_held(term.node)) return held_;
  prepare(term, term.operands);
  const Code is_in_trace =
      read.offset < 0 ? Code{fmt::format("now.instant > {}", -read.offset)}
                      : Code{.text = fmt::format("trace.reaches(now.instant + {})", read.offset),
                             .faults = true};
  return choice(term, is_in_trace, at_offset, *term.operands[0]);
}

BodyEmitter::Code BodyEmitter::compute(const Slice& slice, Term& term) {
  const std::string& element = unit_.types.name(unit_.program.streams[slice.stream].type);
  const std::string slider =
      layout_.state_for(term.node, "slider", fmt::format("lola::Slider<{}>", element));
  Code length = value(*term.operands[0]);
  Code code{.faults = true};
  code.text = fmt::format("{}.slice(trace, now.instant, {}, [&](lola::Int i) {{ return {}; }})",
                          slider, text(length, &code), layout_.demanded(slice.stream, " + i"));
  return code;
}

BodyEmitter::Code BodyEmitter::compute(const Parameter& parameter, Term& /*term*/) {
  return {"now.arguments." + unit_.formal_names.at(parameter.formal)};
}

BodyEmitter::Code BodyEmitter::compute(const Variable& variable, Term& term) {
  return parameters_.at(term.binder).variables[variable.position];
}

BodyEmitter::Code BodyEmitter::compute(const Call& call, Term& term) {
  const Node& node = graph_[term.node];
  const Builtin& builtin = *call.builtin;
  for (size_t i = 0; i < term.operands.size(); ++i) {
    if ((builtin.owning_functions >> i & 1) != 0) owners_.insert(term.operands[i]);
  }
  std::vector<Code> codes = values(term.operands);
  if (const std::optional<StreamId> table = table_read_by(*term.operands.back());
      table && looks_into_map(node)) {
    codes.back().text = layout_.current(*table);
  }
  const TypeId first = graph_.type_of(node.operands[0]);
  const bool faults = call_faults(graph_, node);
  const bool is_plain = !builtin.plain_cpp.empty() && !faults && unit_.types.is_scalar(first);
  const std::string_view spelling = is_plain ? builtin.plain_cpp : builtin.cpp;

  const bool calls_functions =
      std::ranges::any_of(node.operands, [&](NodeId id) { return graph_[id].as<Function>(); });
  Code code{.is_compound = !spelling.ends_with(')') && !spelling.ends_with('}'),
            .faults = faults || (calls_functions &&
                                 (graph_.facts(term.node).may_fault || mode_ == Mode::OnDemand))};
  const std::vector<std::string> operands = texts(codes, code, consumed_by(spelling));
  const bool is_operator = spelling.find('(') == std::string_view::npos;
  for (std::string_view rest = spelling; !rest.empty();) {
    const auto take = [&](std::string_view word) {
      return rest.starts_with(word) && (rest.remove_prefix(word.size()), true);
    };
    if (take("%site")) {
      code.text += site(term.node);
    } else if (take("%shape")) {
      code.text += unit_.data.shape(first);
    } else if (take("%memo")) {
      code.text += layout_.state_for(
          term.node, "memo",
          fmt::format(fmt::runtime(builtin.memo), type_name(node.operands.back())));
    } else if (take("%type")) {
      code.text += type_name(term.node);
    } else {
      const bool is_operand = take("%") || take("^");
      const size_t position = rest[0] - '0';
      code.text += !is_operand                                  ? std::string(1, rest[0])
                   : is_operator && codes[position].is_compound ? "(" + operands[position] + ")"
                                                                : operands[position];
      rest.remove_prefix(1);
    }
  }
  return code;
}

BodyEmitter::Code BodyEmitter::compute(const ForeignCall& call, Term& term) {
  std::vector<Code> codes = values(term.operands);
  Code code{.faults = true};
  std::vector<std::string> arguments = texts(codes, code, 0);
  arguments.push_back(site(term.node));
  code.text = fmt::format("{}({})", wrapper_name(unit_.program.foreign, call.function),
                          fmt::join(arguments, ", "));
  return code;
}

BodyEmitter::Code BodyEmitter::compute(const If& /*form*/, Term& term) {
  Code condition = value(*term.operands[0]);
  Prepared early =
      aside([&] { return prepare(term, std::span(term.operands).subspan(1)), Code{}; });
  then({&condition, 1}, early);
  return choice(term, condition, [&] { return value(*term.operands[1]); }, *term.operands[2]);
}

BodyEmitter::Code BodyEmitter::compute(const Construct& construct, Term& term) {
  std::vector<Code> codes = values(term.operands);
  Code code;
  std::vector<std::string> parts = texts(codes, code, ~0U);
  code.text = graph_.kind_of(term.node) == TypeKind::List
                  ? fmt::format("{}::of({})", type_name(term.node), fmt::join(parts, ", "))
                  : unit_.types.construct(graph_.type_of(term.node), construct.constructor,
                                          std::move(parts));
  return code;
}

BodyEmitter::Code BodyEmitter::compute(const Field& field, Term& term) {
  Code subject = value(*term.operands[0]);
  const CppTypes::Member& member =
      unit_.types.member(subject.type, field.constructor, field.position);
  Code code{.is_compound = member.is_boxed};
  code.text =
      fmt::format("{}{}.{}", member.is_boxed ? "*" : "", operand(subject, &code), member.name);
  return code;
}

BodyEmitter::Code BodyEmitter::compute(const Is& is, Term& term) {
  Code subject = value(*term.operands[0]);
  Code code{.is_compound = true};
  code.text = unit_.types.test(subject.type, is.constructor, operand(subject, &code));
  return code;
}

BodyEmitter::Code BodyEmitter::compute(const Sequence& /*form*/, Term& term) {
  run_effects(term);
  return value(*term.operands.back());
}

BodyEmitter::Code BodyEmitter::compute(const Function& /*form*/, Term& term) {
  return lambda(term, owners_.contains(&term));
}

BodyEmitter::Code BodyEmitter::lambda(Term& function, bool owns_first,
                                      std::optional<Span> recursion) {
  prepare(function, function.operands);
  const Node& node = graph_[function.node];
  Parameters& names = parameters_[&function];
  std::vector<std::string> declared;
  if (recursion) declared.push_back("const auto& " + (names.self = locals_.fresh_name("self")));

  const Locals::Entered scope(locals_, nullptr);
  for (const NodeId variable : std::span(node.operands).first(node.operands.size() - 1)) {
    const TypeId type = graph_.type_of(variable);
    const std::string name = locals_.fresh_name("x");
    const bool is_scalar = unit_.types.is_scalar(type);
    const bool is_owned = owns_first && names.variables.empty() && !is_scalar;
    declared.push_back(fmt::format(fmt::runtime(is_scalar || is_owned ? "{} {}" : "const {}& {}"),
                                   type_name(variable), name));
    names.variables.push_back(
        {.text = name, .type = type, .variable = is_owned ? locals_.declare(name) : nullptr});
  }
  const std::string head =
      fmt::format("[&]({}) -> {}", fmt::join(declared, ", "), type_name(function.node));
  Lines body = aside([&] {
                 if (recursion)
                   lines_.add("const lola::CallDepth depth(now.context, {});",
                              quote(unit_.sources.place(*recursion)));
                 return finish(*function.operands[0]), Code{};
               }).lines;

  const std::string whole = body.text();
  if (!recursion && whole.size() <= kLongestInlineLambda && std::ranges::count(whole, '\n') == 1) {
    return {fmt::format("{} {{ {} }}", head, whole.substr(0, whole.size() - 1))};
  }
  const std::string name = locals_.fresh_name("function");
  lines_.block(fmt::format("const auto {} = {}", name, head), std::move(body), ";");
  return {name};
}

BodyEmitter::Code BodyEmitter::compute(const Recursion& /*form*/, Term& term) {
  std::vector<Code> codes = values(std::span(term.operands).subspan(1));
  Prepared function =
      aside([&] { return lambda(*term.operands[0], false, graph_[term.node].site); });
  then(codes, function);
  Code code{.faults = true};
  code.text =
      fmt::format("{0}({0}, {1})", function.code.text, fmt::join(texts(codes, code, 0), ", "));
  return code;
}

BodyEmitter::Code BodyEmitter::compute(const Recur& recur, Term& term) {
  const Term* function = term.binder;
  while (graph_[function->node].as<Function>()->level != recur.level) function = function->binder;
  std::vector<Code> codes = values(term.operands);
  Code code{.faults = true};
  code.text = fmt::format("{0}({0}, {1})", parameters_.at(function).self,
                          fmt::join(texts(codes, code, 0), ", "));
  return code;
}

BodyEmitter::Code BodyEmitter::compute(const Tally& tally, Term& term) {
  const Node& node = graph_[term.node];
  std::vector<Code> codes = values(term.operands);
  std::string container = type_name(node.operands[0]);
  if (const std::optional<StreamId> table = table_read_by(*term.operands[0])) {
    codes[0].text = layout_.current(*table);
    container = fmt::format("decltype({})", codes[0].text);
  }
  static constexpr const char* kAggregates[] = {"Counter", "Occurrences<{}>", "IntSum",
                                                "Greatest<{}>", "Least<{}>"};
  const TypeId share = graph_.types[graph_.type_of(node.operands[1])].arguments[0];
  const std::string aggregate =
      "lola::" +
      fmt::format(fmt::runtime(kAggregates[static_cast<int>(tally.kind)]), unit_.types.name(share));
  const std::string state = layout_.state_for(
      term.node, "tally",
      fmt::format("lola::Tally<{}, {}, {}>", aggregate, container, type_name(node.operands[2])));
  Code code;
  code.text = fmt::format("{}.update({})", state, fmt::join(texts(codes, code, 0), ", "));
  return code;
}

}  // namespace lolac::codegen
