#include "interpret/interpreter.h"

#include "interpret/machine.h"
#include "lola/compiled.h"

namespace lolac::interpret {
namespace {

class InterpretedProgram final : public lola::Program {
 public:
  InterpretedProgram(const ir::Program& program, const analysis::Schedule& schedule,
                     const Sources& sources)
      : world_(program, schedule, sources) {
    const std::vector<ir::StreamId>& printed = program.machines[program.main].outputs;
    for (const ir::StreamId id : printed) {
      const ir::Stream& stream = program.streams[id];
      fields_.push_back(
          {stream.name, program.graph->shapes.field(fields_.size(), printed.size(), stream.type)});
    }
    event = lola::kEventType<Machine::Event>;
    inputs = world_.schema(program.main);
    outputs = fields_;
    format = program.format;
    fingerprint = program.fingerprint;
  }

  std::unique_ptr<lola::Monitor> start(lola::Context& context) const override {
    return std::make_unique<lola::MachineMonitor<Machine>>(Machine(world_, world_.program.main),
                                                           context);
  }

 private:
  mutable World world_;
  std::vector<lola::Field> fields_;
};

}  // namespace

std::unique_ptr<lola::Program> interpret(const ir::Program& program,
                                         const analysis::Schedule& schedule,
                                         const Sources& sources) {
  return std::make_unique<InterpretedProgram>(program, schedule, sources);
}

}  // namespace lolac::interpret
