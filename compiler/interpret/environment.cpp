#include "interpret/environment.h"

#include "interpret/evaluation.h"

namespace lolac::interpret {

Environment::Setup outermost(World& world, lola::Context& context, ir::MachineId id) {
  return {&world,
          &context,
          id,
          {},
          world.plan(id).has_log ? std::make_shared<lola::EventLog>() : nullptr};
}

Environment::Setup Environment::nested(ir::MachineId inner, std::span<const Value> own) const {
  const ir::Machine& described = world().program.machines[inner];
  Setup setup = outermost(world(), context(), inner);
  for (size_t i = 0; i < own.size(); ++i)
    setup.parameters.push_back({described.own_parameters[i], own[i]});
  for (const ir::FormalId formal : described.inherited_parameters)
    setup.parameters.push_back({formal, parameter(formal)});
  return setup;
}

Value Environment::evaluate(ir::NodeId root, Instant instant, std::span<const Value> arguments) {
  return Evaluation(*this, instant).run(root, arguments);
}

const Value& Environment::parameter(ir::FormalId formal) const {
  return std::ranges::find(setup_.parameters, formal, &std::pair<ir::FormalId, Value>::first)
      ->second;
}

Tally& Environment::tally(ir::NodeId node) {
  std::unique_ptr<Tally>& tally = tallies_[node];
  if (tally == nullptr) tally = Tally::make(world().graph, world().graph[node]);
  return *tally;
}

}  // namespace lolac::interpret
