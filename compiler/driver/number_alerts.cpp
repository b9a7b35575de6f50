#include "driver/number_alerts.h"

#include <fmt/format.h>

namespace lolac::driver {

void number_alerts(ir::Program& program) {
  constexpr uint32_t kJust = 1;
  ir::Graph& graph = *program.graph;
  size_t number = 0;
  for (const ir::StreamId trigger : program.machines[program.main].triggers) {
    const ir::NodeId mark = graph.text(fmt::format("#{} ", number++));
    program.streams[trigger].rewrite_roots([&](ir::NodeId alert) {
      const ir::NodeId message =
          graph.call(Op::Append, graph.type_of(mark), {mark, graph.field(kJust, 0, alert)});
      return graph.choose(graph.is(kJust, alert), graph.just(message),
                          graph.nothing(graph.type_of(mark)));
    });
  }
}

}  // namespace lolac::driver
