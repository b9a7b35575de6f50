#include "explain/account.h"

#include <fmt/core.h>

#include "explain/accountant.h"
#include "lola/fault.h"

namespace lolac::explain {

std::optional<Value> Fact::value() const try {
  return run->value(stream, instant);
} catch (const lola::Fault&) {
  return std::nullopt;
}

Account account_of(const Fact& fact, Casebook& casebook) {
  Accountant accountant(fact, casebook);
  const auto* equation = fact.run->setup().program.streams[fact.stream].as<ir::Equation>();
  if (equation == nullptr) return {.causes = accountant.of_instances(fact.focus)};
  return accountant.of(equation->body, fact.focus);
}

Account account_of_trigger(const Fact& trigger, Casebook& casebook) {
  const recording::Setup& setup = trigger.run->setup();
  const ir::NodeId body = setup.program.streams[trigger.stream].as<ir::Equation>()->body;
  ir::NodeId choice = body;
  while (setup.graph[choice].as<ir::Sequence>() != nullptr)
    choice = setup.graph[choice].operands.back();
  const ir::Node& node = setup.graph[choice];
  if (node.as<ir::If>() == nullptr) return {};
  return Accountant(trigger, casebook).of(node.operands[0], std::nullopt);
}

Step omission(size_t count, std::string_view noun) {
  return {.remark = fmt::format("… and {} (--width)", quantity(count, noun))};
}

}  // namespace lolac::explain
