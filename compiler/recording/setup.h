#pragma once

#include "interpret/world.h"

namespace lolac::recording {

// What all the runs of one program share.
class Setup {
 public:
  struct Plan {
    std::vector<ir::StreamId> eager;  // in the order of evaluation
    Int lookback = 0;                 // its largest offset into the past
    bool has_log = false;
  };

  // The program must be unoptimised. A run keeps at least its latest `kept_events`.
  Setup(ir::Program& program, const analysis::Schedule& schedule, const Sources& sources,
        lola::Settings settings, Int kept_events);

  const Plan& plan(ir::MachineId machine) const { return plans_[machine.index]; }
  // Its position among the streams of its machine.
  size_t slot(ir::StreamId stream) const { return slots_[stream.index]; }
  // The same values as the program's stream, with tallies in place of loops over containers.
  const ir::Stream& tallied(ir::StreamId stream) const { return tallied_[stream]; }

  Record blank_event() const;

  const ir::Program& program;
  ir::Graph& graph;
  interpret::World world;
  lola::Context context;
  const Int kept_events;

 private:
  std::vector<Plan> plans_;
  std::vector<size_t> slots_;
  Store<ir::Stream> tallied_;
};

}  // namespace lolac::recording
