#include "codegen/machine.h"

#include <fmt/ranges.h>

#include "codegen/body.h"
#include "codegen/persist.h"
#include "support/overloaded.h"

namespace lolac::codegen {
namespace {

using namespace ir;
using Access = MachineLayout::Access;

class MachineEmitter {
 public:
  MachineEmitter(Unit& unit, MachineId id)
      : unit_(unit),
        layout_(unit, id),
        machine_(layout_.machine),
        order_(layout_.machine_plan.order) {}

  Lines emit() && {
    Lines functions = stream_functions();
    Lines body;
    for (Lines part : {interface(), state(), now(), std::move(functions),
                       layout_.looks_ahead() ? waiting() : step(),
                       is_saved() ? emit_persist(layout_) : Lines()}) {
      body.gap();
      body.append(std::move(part));
    }
    Lines out;
    out.block("struct " + unit_.machine_type(layout_.id), std::move(body), ";");
    return out;
  }

 private:
  const Stream& stream(StreamId id) const { return unit_.program.streams[id]; }
  const std::string& type(StreamId id) { return unit_.types.name(stream(id).type); }
  const std::string& stem(StreamId id) const { return layout_.stem(id); }
  bool is_input(StreamId id) const { return stream(id).as<InputId>() != nullptr; }
  Int past_depth(StreamId id) const { return layout_.past_depth(id); }
  bool has_timeline(StreamId id) const { return !is_input(id) && layout_.plan(id).depth_on_demand; }

  bool is_saved() const { return std::ranges::count(unit_.saved_machines, layout_.id) > 0; }
  // Whether some stream is evaluated only when what it reads changes, or it has no value yet.
  bool has_followers() const {
    return std::ranges::any_of(order_, [&](StreamId id) {
      return stream(id).change == Change::Follows && stream(id).is_eager;
    });
  }

  Lines interface() {
    Lines out, arguments;
    out.add("using Event = spec::Event;");
    for (const auto* formals : {&machine_.own_parameters, &machine_.inherited_parameters}) {
      for (const FormalId formal : *formals) {
        arguments.add("const {}& {};", unit_.types.name(unit_.program.formals[formal].type),
                      unit_.formal_names.at(formal));
      }
    }
    out.block("struct Arguments", std::move(arguments), ";");
    out.add("using Moment = lola::Moment<Arguments>;");
    out.block("struct Row", row(), ";");
    out.gap();
    out.add("static std::string_view name() {{ return {}; }}", quote(machine_.name));
    const bool has_inputs = !machine_.inputs.empty() || !machine_.recalled_inputs.empty();
    out.add("static lola::Schema schema() {{ return {}; }}",
            has_inputs ? unit_.machine_stems.at(layout_.id) + "_inputs" : "{}");
    if (machine_.kind == Machine::Kind::Instance) {
      const TypeId key = unit_.program.formals[machine_.own_parameters[0]].type;
      out.add("static const lola::Shape& key_shape() {{ return {}; }}", unit_.data.shape(key));
    }
    return out;
  }

  Lines row() {
    Lines out, visits;
    if (machine_.kind != Machine::Kind::Main) {
      out.add("{} value;", type(machine_.outputs[0]));
      if (machine_.kind == Machine::Kind::Innerspec) out.add("bool is_done;");
      return out;
    }
    out.add("Outputs outputs;");
    for (const StreamId trigger : machine_.triggers) {
      out.add("{} {}_;", type(trigger), stem(trigger));
      visits.add("visit({}_);", stem(trigger));
    }
    out.block(fmt::format("void for_each_trigger(auto{}) const", visits.empty() ? "" : " visit"),
              visits);
    return out;
  }

  Lines state() {
    Lines out;
    if (layout_.looks_ahead()) {
      const std::optional<Int> latency = layout_.machine_plan.latency.bound();
      out.add("lola::Lookahead<Event> trace{{/*latency=*/{}, /*lookback=*/{}}};",
              latency ? std::to_string(*latency) : "std::nullopt",
              layout_.machine_plan.event_depth);
    } else {
      out.add("lola::Instant instant = 0;");
    }
    if (has_followers()) out.add("bool is_fresh = true;");
    if (layout_.rebuilds_in_step()) out.add("bool has_resumed = false;");
    for (const StreamId id : order_) {
      if (layout_.access(id) == Access::Kept)
        out.add("{} {}_{{{}}};", type(id), stem(id), first_value(id, /*is_literal=*/true));
      if (layout_.access(id) == Access::Cached)
        out.add("std::optional<{}> {}_;", type(id), stem(id));
      if (past_depth(id) > 0)
        out.add("lola::Past<{}, {}> {}_past;", type(id), past_depth(id), stem(id));
      if (has_timeline(id)) out.add("lola::Timeline<{}> {}_values;", type(id), stem(id));
      std::visit(Overloaded{
                     [&](const Over& over) { declare_table(id, over, out); },
                     [&](const Log&) { out.add("lola::EventLog log;"); },
                     [](const AnyOf<InputId, Equation> auto&) {},
                 },
                 stream(id).definition);
    }
    out.append(layout_.take_states());
    return out;
  }

  void declare_table(StreamId id, const Over& over, Lines& out) {
    const FormalId key = unit_.program.machines[over.machine].own_parameters[0];
    const char* table = unit_.graph.types.is_maybe(stream(id).type) ? "MaybeOver"
                        : over.is_in_place                          ? "OverInPlace"
                                                                    : "Over";
    out.add("lola::{}<{}, {}> {}_table;", table, unit_.types.name(unit_.program.formals[key].type),
            unit_.machine_type(over.machine), stem(id));
    if (over.recalls) out.add("lola::EventLog {}_log;", stem(id));
  }

  // A stream that holds its value starts with the default that it reads its past with. A literal
  // initialises the member; any other comes from the Context, at the first instant.
  std::string first_value(StreamId id, bool is_literal) {
    std::string initializer;
    walk(unit_.graph, stream(id).roots(), [&](NodeId reached) {
      const Node& node = unit_.graph[reached];
      if (stream(id).change != Change::Holds || node.as<Read>() == nullptr ||
          node.as<Read>()->stream != id)
        return;
      const Value& value = *unit_.graph.value_of(node.operands[0]);
      if (unit_.data.is_literal(node.type, value) == is_literal)
        initializer = unit_.data.constant(node.type, value);
    });
    return initializer;
  }

  // The values of one instant.
  Lines now() {
    Lines out, members;
    members.add("const Event& event;");
    for (const StreamId id : order_) {
      if (!layout_.is_in_step(id)) continue;
      if (stream(id).is_steady()) members.add("bool {}_changed;", stem(id));
      if (layout_.access(id) == Access::Stored) members.add("{} {}_;", type(id), stem(id));
      if (layout_.access(id) == Access::Memoised)
        members.add("std::optional<{}> {}_;", type(id), stem(id));
    }
    out.block("struct Now : Moment", std::move(members), ";");
    return out;
  }

  Lines stream_functions() {
    Lines out;
    for (const StreamId id : order_) {
      if (is_input(id)) continue;
      out.gap();
      out.add("// {}, at {}", for_comment(stream(id).title()),
              for_comment(unit_.sources.place(stream(id).span)));
      if (layout_.is_in_step(id)) define_in_step(id, out);
      if (layout_.is_computed_on_demand(id)) define_on_demand(id, out);
    }
    return out;
  }

  Lines body_of(StreamId id, BodyEmitter::Mode mode) {
    const auto* equation = stream(id).as<Equation>();
    if (equation == nullptr) return BodyEmitter(layout_, id, mode, std::nullopt).emit();
    Lines out;
    if (equation->rebuild) {
      const std::string lacks_past =
          mode == BodyEmitter::Mode::InStep
              ? "has_resumed"
              : fmt::format("now.instant > 1 && !{}_values.knows(now.instant - 1)", stem(id));
      out.block(fmt::format("if ({}) [[unlikely]]", lacks_past),
                BodyEmitter(layout_, id, mode, equation->rebuild).emit());
    }
    out.append(BodyEmitter(layout_, id, mode, equation->body).emit());
    return out;
  }

  // For a stream that holds its value, the function updates it and says whether it has changed.
  void define_in_step(StreamId id, Lines& out) {
    const Access access = layout_.access(id);
    const std::string result = access == Access::Table              ? "void"
                               : stream(id).change == Change::Holds ? "bool"
                                                                    : type(id);
    // One that seldom runs would only make its readers slower to compile.
    const char* attribute = access == Access::Cached ? "[[gnu::noinline]] " : "";
    out.block(fmt::format("{}{} {}_now(Now& now)", attribute, result, stem(id)),
              body_of(id, BodyEmitter::Mode::InStep));
    if (access != Access::Memoised && access != Access::Cached) return;
    const std::string memo =
        fmt::format("{}{}_", access == Access::Memoised ? "now." : "", stem(id));
    Lines body;
    body.add("if (!{0}) {0}.emplace({1}_now(now));", memo, stem(id));
    body.add("return *{};", memo);
    out.block(fmt::format("const {}& {}_once(Now& now)", type(id), stem(id)), std::move(body));
  }

  void define_on_demand(StreamId id, Lines& out) {
    Lines body;
    body.block(fmt::format("return trace.value({}_values, {}, {}, now.instant, [&]() -> {}",
                           stem(id), *layout_.plan(id).depth_on_demand, id.index, type(id)),
               body_of(id, BodyEmitter::Mode::OnDemand), ");");
    out.block(fmt::format("{} {}_at(const Moment& now)", type(id), stem(id)), std::move(body));
  }

  Lines evaluate_in_step() {
    Lines out;
    for (const StreamId id : order_) {
      if (!layout_.is_in_step(id)) continue;
      if (layout_.access(id) == Access::Stored) out.add("now.{0}_ = {0}_now(now);", stem(id));
      if (layout_.access(id) == Access::Table) out.add("{}_now(now);", stem(id));
      if (stream(id).is_steady()) update_steady(id, out);
    }
    if (has_followers()) out.add("is_fresh = false;");
    if (layout_.rebuilds_in_step()) out.add("has_resumed = false;");
    return out;
  }

  void update_steady(StreamId id, Lines& out) {
    if (const std::string first = first_value(id, /*is_literal=*/false); !first.empty())
      out.add("if (now.instant == 1) {}_ = {};", stem(id), first);
    const std::string update = fmt::format("lola::assign({0}_, {0}_now(now))", stem(id));
    if (stream(id).change == Change::Holds)
      return out.add("now.{0}_changed = {0}_now(now);", stem(id));
    if (stream(id).change == Change::Watched)
      return out.add("now.{}_changed = {};", stem(id), update);

    std::vector<std::string> causes{stream(id).is_eager ? "is_fresh" : "false"};
    walk(unit_.graph, stream(id).roots(), [&](NodeId node) {
      if (const auto* read = unit_.graph[node].as<Read>())
        causes.push_back(fmt::format("now.{}_changed", stem(read->stream)));
    });
    if (causes.size() > 1 && causes[0] == "false") causes.erase(causes.begin());
    if (stream(id).is_eager)
      return out.add("if ({}) now.{}_changed = {};", fmt::join(causes, " || "), stem(id), update);
    out.add("now.{}_changed = {};", stem(id), fmt::join(causes, " || "));
    out.add("if (now.{0}_changed) {0}_.reset();", stem(id));
  }

  std::string last_use(StreamId id) {
    const bool is_worth_moving =
        layout_.access(id) == Access::Stored && !unit_.types.is_scalar(stream(id).type);
    return is_worth_moving ? fmt::format("std::move({})", layout_.current(id))
                           : layout_.current(id);
  }

  Lines remember_past() {
    Lines out;
    for (const StreamId id : order_) {
      if (past_depth(id) > 0) out.add("{}_past.store(now.instant, {});", stem(id), last_use(id));
    }
    return out;
  }

  Lines fill_row(const std::function<std::string(StreamId)>& value_of) {
    Lines out;
    for (size_t i = 0; i < machine_.outputs.size(); ++i) {
      const std::string target = machine_.kind == Machine::Kind::Main
                                     ? "outputs." + unit_.output_names[i]
                                 : i == 0 ? "value"
                                          : "is_done";
      out.add("row.{} = {};", target, value_of(machine_.outputs[i]));
    }
    for (const StreamId trigger : machine_.triggers)
      out.add("row.{}_ = {};", stem(trigger), value_of(trigger));
    return out;
  }

  Lines step() {
    Lines out, body;
    body.add("Now now{{{{context, arguments, ++instant}}, event}};");
    body.append(evaluate_in_step());
    body.append(fill_row(
        [&](StreamId id) { return past_depth(id) > 0 ? layout_.current(id) : last_use(id); }));
    body.append(remember_past());
    out.block(
        "void step(lola::Context& context, const Arguments& arguments, const Event& event, Row& "
        "row)",
        std::move(body));
    return out;
  }

  // What a lola::Lookahead calls.
  Lines waiting() {
    Lines begin, settle, cases, demand, out;
    begin.add("Now now{{moment, trace[moment.instant]}};");
    begin.append(evaluate_in_step());
    for (const StreamId id : order_) {
      if (layout_.is_computed_on_demand(id)) {
        if (stream(id).is_eager) settle.add("{}_at(now);", stem(id));
        cases.add("case {}: return static_cast<void>({}_at(now));", id.index, stem(id));
      } else if (has_timeline(id)) {
        begin.add("{}_values.store(now.instant, {}, trace.oldest({}));", stem(id),
                  past_depth(id) > 0 ? layout_.current(id) : last_use(id),
                  *layout_.plan(id).depth_on_demand);
      }
    }
    begin.append(remember_past());
    demand.block("switch (stream)", std::move(cases));

    out.block("void begin(const Moment& moment)", std::move(begin));
    out.gap();
    out.block("void settle(const Moment& now)", std::move(settle));
    out.gap();
    out.block("void decide(const Moment& now, Row& row)",
              fill_row([&](StreamId id) { return layout_.demanded(id, ""); }));
    out.gap();
    out.block("void demand(int stream, const Moment& now)", std::move(demand));
    if (machine_.kind == Machine::Kind::Main) {
      out.gap();
      out.append(triggers());
    }
    return out;
  }

  // For alerts that are raised before their row.
  Lines triggers() {
    Lines cases, body, out;
    for (size_t i = 0; i < machine_.triggers.size(); ++i)
      cases.add("case {}: return {};", i, layout_.demanded(machine_.triggers[i], ""));
    body.block("switch (index)", std::move(cases));
    body.add("return {{}};");
    out.add("static Int trigger_count() {{ return {}; }}", machine_.triggers.size());
    out.block("Maybe<String> trigger(Int index, [[maybe_unused]] const Moment& now)",
              std::move(body));
    return out;
  }

  Unit& unit_;
  MachineLayout layout_;
  const Machine& machine_;
  const std::vector<StreamId>& order_;
};

}  // namespace

Lines emit_machine(Unit& unit, MachineId id) { return MachineEmitter(unit, id).emit(); }

}  // namespace lolac::codegen
