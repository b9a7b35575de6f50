#include "codegen/library.h"

#include <algorithm>

#include "codegen/frame.h"
#include "codegen/host_names.h"

namespace lolac::codegen {

using namespace ir;

bool LibraryInterface::can_be_named(std::string_view name) {
  constexpr std::string_view kTaken[] = {"boost", "lola", "main", "spec", "std"};
  return is_host_name(name) && std::ranges::count(kTaken, name) == 0;
}

LibraryInterface::LibraryInterface(Unit& unit, HostTypes& host, std::string name)
    : unit_(unit), host_(host), name_(std::move(name)) {
  list_inputs();
  for (const Member& member : inputs_) {
    const TypeId type = unit.program.inputs[member.input].type;
    const std::string_view remark = !member.is_read      ? "  // not read"
                                    : member.is_optional ? "  // needed only if it is recalled"
                                                         : "";
    input_members_.add(
        "{}{}", host.member(member.is_optional ? unit.graph.types.maybe(type) : type, member.name),
        remark);
  }
  const std::vector<StreamId>& printed = unit.program.machines[unit.program.main].outputs;
  for (const StreamId id : printed) outputs_.push_back(unit.program.streams[id].name);
  outputs_ = host_names(outputs_);
  for (size_t i = 0; i < printed.size(); ++i)
    output_members_.add("{}", host.member(unit.program.streams[printed[i]].type, outputs_[i]));
}

// Those that the specification declares, in its order, then the others that the monitor reads.
void LibraryInterface::list_inputs() {
  const Machine& main = unit_.program.machines[unit_.program.main];
  std::vector<std::string> wishes;
  const auto add = [&](const std::string& wish, InputId input) {
    if (std::ranges::count(inputs_, input, &Member::input) > 0) return;
    const bool is_recalled = std::ranges::count(main.recalled_inputs, input) > 0;
    wishes.push_back(wish);
    inputs_.push_back({.input = input,
                       .is_read = is_recalled || std::ranges::count(main.inputs, input) > 0,
                       .is_optional = is_recalled});
  };
  for (const auto& [declared_name, input] : unit_.program.declared_inputs)
    add(declared_name, input);
  for (const auto* group : {&main.inputs, &main.recalled_inputs}) {
    for (const InputId input : *group) add(unit_.program.inputs[input].name, input);
  }
  const std::vector<std::string> names = host_names(wishes);
  for (size_t i = 0; i < names.size(); ++i) inputs_[i].name = names[i];
}

std::string LibraryInterface::header() {
  Lines types = host_.declarations(), monitor, out;
  types.gap();
  types.append(host_.definitions());
  types.block("struct Input", input_members_, ";");
  types.gap();
  types.block("struct Output", output_members_, ";");
  monitor.add("explicit Monitor(lola::Settings settings = {{}});");

  out.add("{}", kBanner);
  out.add("#pragma once");
  out.gap();
  for (const char* standard :
       {"cstdint", "map", "memory", "optional", "set", "string", "tuple", "variant", "vector"})
    out.add("#include <{}>", standard);
  out.gap();
  out.add("#include \"lola/embedded.h\"");
  out.gap();
  out.add("namespace {} {{", name_);
  out.gap();
  out.append(shielded_from_macros(host_.spelled_names(), std::move(types)));
  out.gap();
  out.add("// Its base has on_row, on_alert, push, flush, finish, reset, save and restore.");
  out.block("struct Monitor : lola::Embedded<Input, Output>", std::move(monitor), ";");
  out.gap();
  out.add("}}  // namespace {}", name_);
  return out.text();
}

Lines LibraryInterface::conversions() const {
  Lines read, write, out;
  read.add("const auto& input = *static_cast<const ::{}::Input*>(from);", name_);
  read.add("auto& event = *static_cast<Event*>(to);");
  for (const Member& member : inputs_) {
    if (!member.is_read) continue;
    const std::string& stem = unit_.input_stems.at(member.input);
    const std::string copy =
        fmt::format("lola::host::read_input(\"{0}\", {1}input.{0}, event.{2}_);", member.name,
                    member.is_optional ? "*" : "", stem);
    if (member.is_optional) read.add("event.{}_absent = !input.{};", stem, member.name);
    read.add("{}{}", member.is_optional ? fmt::format("if (input.{}) ", member.name) : "", copy);
  }
  write.add("const auto& row = *static_cast<const Outputs*>(from);");
  write.add("auto& output = *static_cast<::{}::Output*>(to);", name_);
  for (size_t i = 0; i < outputs_.size(); ++i)
    write.add("lola::host::to_host(row.{}, output.{});", unit_.output_names[i], outputs_[i]);
  out.block("void read_input(const void* from, void* to)", std::move(read));
  out.gap();
  out.block("void write_output(const void* from, void* to)", std::move(write));
  return out;
}

Lines LibraryInterface::constructor(std::string_view program_type,
                                    std::string_view program_arguments) const {
  Lines out;
  out.add("{}::Monitor::Monitor(lola::Settings settings)", name_);
  out.add("    : Embedded(std::unique_ptr<const lola::Program>(new {}({})),", program_type,
          program_arguments);
  out.add("               spec::read_input, spec::write_output, std::move(settings)) {{}}");
  return out;
}

}  // namespace lolac::codegen
