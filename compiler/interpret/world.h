#pragma once

#include "analysis/schedule.h"
#include "interpret/event.h"

namespace lolac::interpret {

// What all the machines of one interpreted program share. An event's Record has a field per input,
// and after those a mark per input for whether it was absent.
class World {
 public:
  enum class Origins { Ignored, Tracked };

  struct StreamPlan {
    size_t slot = 0;  // among the streams of its machine
    Int depth = 1;    // how far back its values are kept
    bool is_on_demand = false;
  };

  struct MachinePlan {
    std::optional<Int> latency;
    Int event_depth = 0;
    Int lookback = 0;  // its largest offset into the past
    bool has_log = false;
    // Its eager streams, in the order of evaluation.
    std::vector<ir::StreamId> in_step;
    std::vector<ir::StreamId> on_demand;
    std::vector<lola::Input> schema;
    std::vector<lola::Input> logged_schema;  // what its history keeps of an event
  };

  // The program must be unoptimised.
  World(ir::Program& program, const analysis::Schedule& schedule, const Sources& sources,
        Origins origins);

  const StreamPlan& plan(ir::StreamId stream) const { return stream_plans_[stream.index]; }
  const MachinePlan& plan(ir::MachineId machine) const { return machine_plans_[machine.index]; }
  // The same values as the program's stream, with tallies in place of loops over containers.
  const ir::Stream& tallied(ir::StreamId stream) const { return tallied_[stream]; }

  const lola::Input& input(ir::InputId id) const { return inputs_[id.index]; }
  Record blank_record() const;
  lola::Site site(ir::NodeId node);

  const ir::Program& program;
  const analysis::Schedule& schedule;
  ir::Graph& graph;
  const Origins origins;

 private:
  MachinePlan make_plan(ir::MachineId id);

  const Sources& sources_;
  Store<ir::Stream> tallied_;
  std::vector<lola::Input> inputs_;
  std::vector<StreamPlan> stream_plans_;
  std::vector<MachinePlan> machine_plans_;
  std::unordered_map<ir::NodeId, std::string> sites_;
};

}  // namespace lolac::interpret
