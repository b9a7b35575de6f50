#include "codegen/emit.h"

#include "codegen/foreign.h"
#include "codegen/frame.h"
#include "codegen/library.h"
#include "codegen/machine.h"

namespace lolac::codegen {
namespace {

using namespace ir;

Lines event_struct(Unit& unit) {
  Lines out, members;
  for (const auto& [id, stem] : unit.input_stems) {
    members.add("{} {}_;", unit.types.name(unit.program.inputs[id].type), stem);
    if (unit.program.may_be_absent(id)) members.add("bool {}_absent;", stem);
  }
  out.block("struct Event", std::move(members), ";");
  return out;
}

Lines schemas(Unit& unit) {
  Lines out;
  for (const auto& [id, stem] : unit.machine_stems) {
    const Machine& machine = unit.program.machines[id];
    Lines entries;
    for (const auto* group : {&machine.inputs, &machine.recalled_inputs}) {
      for (const InputId input : *group) {
        const Input& described = unit.program.inputs[input];
        const std::string& member = unit.input_stems.at(input);
        std::string slots = unit.data.slot(described.type, "Event", member + "_");
        if (group == &machine.recalled_inputs) {
          slots += ", " + unit.data.slot(unit.graph.types.make(TypeKind::Bool), "Event",
                                         member + "_absent");
        }
        entries.add("{{{}, {}}},", quote_view(described.field), slots);
      }
    }
    if (!entries.empty())
      out.block(fmt::format("constinit const lola::Input {}_inputs[] =", stem), std::move(entries),
                ";");
  }
  return out;
}

Lines outputs(Unit& unit) {
  const std::vector<StreamId>& printed = unit.program.machines[unit.program.main].outputs;
  Lines out, members, fields;
  for (size_t i = 0; i < printed.size(); ++i) {
    const Stream& stream = unit.program.streams[printed[i]];
    members.add("{} {};", unit.types.name(stream.type), unit.output_names[i]);
    fields.add("{{{}, {}}},", quote(stream.name),
               unit.data.slot(stream.type, "Outputs", unit.output_names[i]));
  }
  members.add("{}", members_alias("Outputs", unit.output_names));
  out.block("struct Outputs", std::move(members), ";");
  if (!fields.empty()) out.block("constinit const lola::Field printed[] =", std::move(fields), ";");
  return out;
}

Lines paragraphs(std::vector<Lines> parts) {
  Lines out;
  for (Lines& part : parts) {
    if (!part.empty()) out.gap();
    out.append(std::move(part));
  }
  return out;
}

Lines state_formats(const Program& program) {
  Lines out;
  for (const auto& [name, state] :
       {std::pair("state", &program.state), {"format_1_state", &program.format_1_state}}) {
    out.add("constexpr lola::StateFormat {}{{{}, {}}};", name, quote(state->fingerprint),
            quote_view(state->layout));
  }
  Lines named;
  named.block("namespace saved", std::move(out));
  return named;
}

// What goes into namespace spec.
Lines specification(Unit& unit, HostTypes& host) {
  // Types and constant data come first in the file, but are known only once all else is written.
  std::vector<Lines> parts{runtime_names(), {},           {}, event_struct(unit),
                           schemas(unit),   outputs(unit)};
  parts.push_back(wrapper_declarations(unit.program.foreign, unit.types, host));
  for (const auto& [id, stem] : unit.machine_stems) parts.push_back(emit_machine(unit, id));
  parts.push_back(host.forms());
  parts.push_back(state_formats(unit.program));
  parts[1] = unit.types.declarations();
  parts[2] = unit.data.definitions();
  return paragraphs(std::move(parts));
}

std::string constants_argument(const Unit& unit) {
  return unit.data.has_tables() ? ", spec::Constants" : "";
}

std::string program_type(const Unit& unit) {
  return fmt::format("lola::CompiledProgram<spec::{}{}>", unit.machine_type(unit.program.main),
                     constants_argument(unit));
}

std::string program_arguments(const Unit& unit) {
  const bool keeps_history =
      std::ranges::any_of(unit.program.machines, [&](const Machine& machine) {
        return machine.kind != Machine::Kind::Unused &&
               std::ranges::any_of(machine.streams, [&](StreamId id) {
                 return traits_of(unit.program.streams[id]).keeps_history;
               });
      });
  return fmt::format("{}, {}, spec::saved::state, spec::saved::format_1_state{}",
                     unit.output_names.empty() ? "{}" : "spec::printed", quote(unit.program.format),
                     keeps_history ? ", lola::persist_history" : "");
}

Lines partition_clauses(const Unit& unit, const Partition& partition) {
  Lines out;
  for (const MachineId clause : partition.clauses()) {
    out.add("const lola::CompiledClause<spec::{}{}> {};", unit.machine_type(clause),
            constants_argument(unit), unit.program.machines[clause].name);
  }
  const analysis::Latency latency = unit.schedule.machines.at(unit.program.main).latency;
  out.add("program.partition = {{&key, {}, /*looks_ahead=*/{}, /*is_unbounded=*/{}}};",
          partition.until ? "&until" : "nullptr", !latency.is_zero(), !latency.bound());
  return out;
}

Lines main_function(const Unit& unit, Commands commands) {
  const std::optional<Partition>& partition = unit.program.partition;
  Lines out, body;
  body.add("{}{} program({});", partition ? "" : "const ", program_type(unit),
           program_arguments(unit));
  if (partition) body.append(partition_clauses(unit, *partition));
  body.add("return lola::{}(program, argc, argv);",
           commands == Commands::WithNats ? "run_main_with_nats" : "run_main");
  out.block("int main(int argc, char** argv)", std::move(body));
  return out;
}

Lines includes(const std::vector<std::string>& headers) {
  Lines out;
  out.add("{}", kBanner);
  for (const std::string& header : headers) out.add("#include \"{}\"", header);
  return out;
}

// A library is compiled with its user's flags.
Lines flag_guards() {
  Lines out;
  out.add("#if __FINITE_MATH_ONLY__ || defined(__ASSOCIATIVE_MATH__)");
  out.add("#error \"compile a monitor without -ffast-math, and with -ffp-contract=off\"");
  out.add("#endif");
  for (const char* warning : {"unused-parameter", "unused-variable", "unused-function",
                              "missing-field-initializers", "invalid-offsetof"})
    out.add("#pragma GCC diagnostic ignored \"-W{}\"", warning);
  return out;
}

}  // namespace

std::string emit(const Program& program, const analysis::Schedule& schedule, const Sources& sources,
                 Commands commands) {
  Unit unit(program, schedule, sources);
  HostTypes host(unit.types);
  std::vector<std::string> headers{"lola/monitor.h"};
  if (!program.foreign.is_empty()) headers.emplace_back("lola/foreign.h");
  return paragraphs({includes(headers), in_spec_namespace(specification(unit, host)),
                     main_function(unit, commands),
                     wrapper_definitions(program.foreign, unit.types)})
      .text();
}

Library emit_library(const Program& program, const analysis::Schedule& schedule,
                     const Sources& sources, const std::string& name) {
  Unit unit(program, schedule, sources);
  HostTypes host(unit.types, LibraryInterface::own_names());
  LibraryInterface interface(unit, host, name);
  return {interface.header(),
          paragraphs(
              {includes({name + ".h", "lola/monitor.h", "lola/foreign.h"}), flag_guards(),
               in_spec_namespace(paragraphs({specification(unit, host), interface.conversions()})),
               interface.constructor(program_type(unit), program_arguments(unit)),
               wrapper_definitions(program.foreign, unit.types)})
              .text()};
}

}  // namespace lolac::codegen
