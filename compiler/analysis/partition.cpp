#include "analysis/partition.h"

namespace lolac::analysis {
namespace {

using namespace ir;

// The first stream that needs more than the current event.
std::optional<StreamId> first_with_memory(const Program& program, const Machine& machine) {
  for (const StreamId id : machine.streams) {
    const Stream& stream = program.streams[id];
    bool has_memory = traits_of(stream).has_state;
    walk(*program.graph, stream.roots(),
         [&](NodeId node) { has_memory |= traits_of((*program.graph)[node]).leaves_instant; });
    if (has_memory) return id;
  }
  return std::nullopt;
}

}  // namespace

void check_partition(const Program& program, const Schedule& schedule, Diagnostics& diagnostics) {
  if (!program.partition) return;
  const Machine& key = program.machines[program.partition->key];
  if (const std::optional<StreamId> culprit = first_with_memory(program, key)) {
    Diagnostic& error =
        diagnostics.report(Problem::KeyWithMemory, program.streams[key.outputs[0]].span)
            .help("compute it from inputs at [now]; for keys that depend on the past, use `over`");
    const Stream& stream = program.streams[*culprit];
    if (*culprit != key.outputs[0]) error.note(stream.span, stream.title() + " needs more");
  }
  const std::optional<MachineId> until = program.partition->until;
  if (until && !schedule.machines.at(*until).latency.is_zero()) {
    diagnostics
        .report(Problem::UntilLooksAhead, program.streams[program.machines[*until].outputs[0]].span)
        .help("a key's next event must find its monitor either alive or ended; look back instead");
  }
}

}  // namespace lolac::analysis
