#include "interpret/interpreter.h"

#include "interpret/machine.h"
#include "lola/compiled.h"

namespace lolac::interpret {
namespace {

class InterpretedClause final : public lola::ClauseProgram {
 public:
  InterpretedClause(World& world, ir::MachineId id) : world_(world), id_(id) {}

  const lola::Shape& shape() const override {
    const ir::Program& program = world_.program;
    return world_.graph.shapes.of(program.streams[program.machines[id_].outputs[0]].type);
  }
  std::unique_ptr<lola::Clause> start(lola::Context& context) const override {
    return std::make_unique<lola::MachineClause<Machine>>(context,
                                                          Machine(outermost(world_, context, id_)));
  }

 private:
  World& world_;
  ir::MachineId id_;
};

class InterpretedProgram final : public lola::Program {
 public:
  InterpretedProgram(ir::Program& program, const analysis::Schedule& schedule,
                     const Sources& sources)
      : world_(program, schedule, sources, World::Origins::Ignored) {
    const std::vector<ir::StreamId>& printed = program.machines[program.main].outputs;
    for (const ir::StreamId id : printed) {
      const ir::Stream& stream = program.streams[id];
      fields_.push_back(
          {stream.name, program.graph->shapes.field(fields_.size(), printed.size(), stream.type)});
    }
    event = lola::kEventType<Machine::Event>;
    inputs = world_.plan(program.main).schema;
    outputs = fields_;
    format = program.format;
    state = {program.state.fingerprint, program.state.layout};
    format_1_state = {program.format_1_state.fingerprint, program.format_1_state.layout};
    persist_history = lola::persist_history;
    if (!program.partition) return;
    const analysis::Latency latency = schedule.machines.at(program.main).latency;
    const std::optional<ir::MachineId> until = program.partition->until;
    partition = {.key = &key_.emplace(world_, program.partition->key),
                 .until = until ? &until_.emplace(world_, *until) : nullptr,
                 .looks_ahead = !latency.is_zero(),
                 .is_unbounded = !latency.bound(),
                 .is_reentrant = false};
  }

  std::unique_ptr<lola::Monitor> start(lola::Context& context) const override {
    return std::make_unique<lola::MachineMonitor<Machine>>(
        context, outermost(world_, context, world_.program.main));
  }

 private:
  mutable World world_;
  std::vector<lola::Field> fields_;
  std::optional<InterpretedClause> key_;
  std::optional<InterpretedClause> until_;
};

}  // namespace

std::unique_ptr<lola::Program> interpret(ir::Program& program, const analysis::Schedule& schedule,
                                         const Sources& sources) {
  return std::make_unique<InterpretedProgram>(program, schedule, sources);
}

}  // namespace lolac::interpret
