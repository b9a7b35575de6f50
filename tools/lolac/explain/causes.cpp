#include "explain/causes.h"

#include <fmt/format.h>

#include "explain/cause_finder.h"
#include "lola/fault.h"
#include "support/overloaded.h"

namespace lolac::explain {

std::optional<Value> Fact::value() const try {
  return recording->value(stream, instant);
} catch (const lola::Fault&) {
  return std::nullopt;
}

Derivation derive(const Fact& fact, Workspace& workspace) {
  CauseFinder finder(fact, workspace);
  const Overloaded derive_kind{
      [&](const ir::Equation& equation) { return finder.of(equation.body, fact.focus); },
      [&](const ir::Over&) { return Derivation{.causes = finder.of_instances(fact.focus)}; },
      [](const AnyOf<ir::InputId, ir::Log> auto&) { return Derivation{}; },
  };
  return std::visit(derive_kind, fact.recording->world().program.streams[fact.stream].definition);
}

Derivation derive_trigger(const Fact& trigger, Workspace& workspace) {
  const interpret::World& world = trigger.recording->world();
  const ir::NodeId body = world.program.streams[trigger.stream].as<ir::Equation>()->body;
  ir::NodeId choice = body;
  while (world.graph[choice].as<ir::Sequence>() != nullptr)
    choice = world.graph[choice].operands.back();
  const ir::Node& node = world.graph[choice];
  if (node.as<ir::If>() == nullptr) return {};
  return CauseFinder(trigger, workspace).of(node.operands[0], std::nullopt);
}

Step omission(size_t count, std::string_view noun) {
  return {.remark = fmt::format("… and {} (--width)", quantity(count, noun))};
}

}  // namespace lolac::explain
