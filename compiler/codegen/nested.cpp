// The C++ that runs innerspecs and steps instances.

#include <fmt/ranges.h>

#include "codegen/body.h"

namespace lolac::codegen {

using namespace ir;

std::string BodyEmitter::event() const {
  return mode_ == Mode::InStep ? "now.event" : "trace[now.instant]";
}

std::string BodyEmitter::arguments_of(const Machine& inner, std::vector<std::string> own) const {
  for (const FormalId formal : inner.inherited_parameters)
    own.push_back("now.arguments." + unit_.formal_names.at(formal));
  return fmt::format("{{{}}}", fmt::join(own, ", "));
}

BodyEmitter::Code BodyEmitter::compute(const RunSpec& run, Term& term) {
  const Machine& inner = unit_.program.machines[run.machine];
  const size_t own = inner.own_parameters.size();
  std::vector<Code> codes = values(term.operands);
  for (Code& code : codes)
    code = code.faults || code.borrows || code.text.ends_with(')') || code.is_compound ? named(code)
                                                                                       : code;

  const std::string events = run.events == RunSpec::Events::Lists
                                 ? feeder(inner, term, std::span(codes).subspan(own))
                                 : "";
  Code code{.faults = true};
  std::vector<std::string> operands = texts(codes, code, 0);
  const std::string head =
      fmt::format("{}{{}}, now.context, {}", unit_.machine_type(run.machine),
                  arguments_of(inner, {operands.begin(), operands.begin() + own}));
  code.text =
      run.events == RunSpec::Events::Lists
          ? fmt::format("lola::run_innerspec({}, {})", head, events)
          : fmt::format(
                "lola::run_innerspec_on({}, {}, {})", head, operands[own],
                run.events == RunSpec::Events::Recalled ? "{&log, schema(), now.instant}" : "{}");
  return code;
}

BodyEmitter::Code BodyEmitter::compute(const Once& once, Term& term) {
  const Code function = value(*term.operands[0]);
  return {
      .text = fmt::format("lola::once<{}>(now.context, {}, {}, {})", type_name(term.node),
                          once.slot, unit_.data.shape(graph_.type_of(term.node)), function.text),
      .faults = true};
}

// Defines a lambda that fills in an innerspec's next event from its lists, and gives its name.
std::string BodyEmitter::feeder(const Machine& inner, Term& run, std::span<Code> lists) {
  const Locals::Entered scope(locals_, nullptr);
  const std::span<const NodeId> nodes = std::span(graph_[run.node].operands).last(lists.size());
  std::vector<std::string> ends;
  Lines fill;
  bool has_slice = false;
  for (size_t i = 0; i < lists.size(); ++i) {
    const auto* slice = graph_[nodes[i]].as<Slice>();
    const std::string list = text(lists[i], nullptr);
    const std::string end =
        fmt::format(fmt::runtime(slice != nullptr ? "i >= {}" : "i >= lola::length({})"), list);
    if (std::ranges::count(ends, end) == 0) ends.push_back(end);
    has_slice |= slice != nullptr;
    if (const auto stem = unit_.input_stems.find(inner.fed_inputs[i]);
        stem != unit_.input_stems.end()) {
      fill.add("event.{}_ = {};", stem->second,
               slice != nullptr ? layout_.demanded(slice->stream, " + i") : list + "[i]");
    } else if (slice != nullptr) {
      fill.add("static_cast<void>({});", layout_.demanded(slice->stream, " + i"));
    }
  }
  if (has_slice) ends.emplace_back("!trace.reaches(now.instant + i)");
  if (ends.empty()) ends.emplace_back("true");
  Lines body;
  body.add("if ({}) return false;", fmt::join(ends, " || "));
  body.append(std::move(fill));
  body.add("++i;");
  body.add("return true;");
  std::string name = locals_.fresh_name("feed");
  lines_.block(fmt::format("const auto {} = [&, i = lola::Int{{0}}](Event& event) mutable", name),
               std::move(body), ";");
  return name;
}

void BodyEmitter::define(const Log& /*log*/) {
  lines_.add("log.record(now.context, now.instant, schema(), &{}, {{}});", event());
  lines_.add("return {{}};");
}

void BodyEmitter::define(const Over& over) {
  const Machine& inner = unit_.program.machines[over.machine];
  std::span<Term* const> roots = placement_.roots();
  const auto next_root = [&]() -> Term& { return *std::exchange(roots, roots.subspan(1)).front(); };
  const auto clause = [&](std::string_view name) {
    Term& term = next_root();
    Code code = term.is_shared ? value(term) : compute(term);
    lines_.add("const {}& {} = {};", type_name(term.node), name, text(code, nullptr));
    return std::string(name);
  };
  const std::string parameters = clause("parameters");
  const std::string keys = over.keys ? clause("keys") : "lola::NoClause{}";
  std::string filter = "lola::NoClause{}", past = filter;
  if (over.filter) {
    const std::string note = clause("note");
    filter = fmt::format("lola::When{{{}, {}, {}}}", note,
                         unit_.data.shape(graph_.type_of(*over.note)), value(next_root()).text);
  }
  if (over.past) {
    past = fmt::format("lola::Init{{{}{}}}", value(next_root()).text,
                       over.recalls ? fmt::format(", &{}_log", layout_.stem(id_)) : "");
  }
  const std::string& key = unit_.types.name(unit_.program.formals[inner.own_parameters[0]].type);
  lines_.add("const auto arguments = [&](const {}& key) {{ return {}::Arguments{}; }};", key,
             unit_.machine_type(over.machine), arguments_of(inner, {"key"}));
  const bool looks_ahead = !unit_.schedule.machines.at(over.machine).latency.is_zero();
  const std::string table = layout_.stem(id_) + "_table";
  lines_.add("{}.step(now.context, now.instant, {}, arguments, {}, {}, {}, {});", table,
             looks_ahead ? "trace" : event(), parameters, keys, filter, past);
  if (!over.is_in_place) lines_.add("return {}.result();", table);
}

}  // namespace lolac::codegen
