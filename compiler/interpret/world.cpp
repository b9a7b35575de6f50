#include "interpret/world.h"

namespace lolac::interpret {

World::World(const ir::Program& program, const analysis::Schedule& schedule, const Sources& sources)
    : program(program), schedule(schedule), graph(*program.graph), sources_(sources) {
  const size_t count = program.inputs.size();
  for (const ir::InputId id : program.inputs.ids()) {
    const ir::Input& input = program.inputs[id];
    inputs_.push_back(
        {input.field, graph.shapes.field(id.index, 2 * count, input.type),
         graph.shapes.field(count + id.index, 2 * count, graph.types.make(TypeKind::Bool))});
  }
  for (const ir::Machine& machine : program.machines) {
    std::vector<lola::Input>& schema = schemas_.emplace_back();
    for (const ir::InputId id : machine.inputs) schema.push_back({input(id).path, input(id).slot});
    for (const ir::InputId id : machine.recalled_inputs) schema.push_back(input(id));
  }
}

lola::Site World::site(ir::NodeId node) {
  const std::optional<Span>& span = graph[node].site;
  if (!span) return nullptr;
  const auto [entry, is_new] = sites_.try_emplace(node);
  if (is_new) entry->second = sources_.place(*span);
  return entry->second.c_str();
}

const std::vector<analysis::SavedStream>& World::saved_streams(ir::MachineId machine) {
  const auto [entry, is_new] = saved_streams_.try_emplace(machine);
  if (is_new) entry->second = analysis::saved_streams(program, schedule, machine);
  return entry->second;
}

}  // namespace lolac::interpret
