#pragma once

#include <unordered_set>

#include "analysis/schedule.h"
#include "codegen/cpp_data.h"

namespace lolac::codegen {

// What the whole translation unit shares.
struct Unit {
  Unit(const ir::Program& program, const analysis::Schedule& schedule, const Sources& sources);

  const ir::Program& program;
  const analysis::Schedule& schedule;
  const Sources& sources;
  ir::Graph& graph;
  CppTypes types;
  CppData data;
  std::map<ir::InputId, std::string> input_stems;
  std::map<ir::FormalId, std::string> formal_names;
  std::map<ir::MachineId, std::string> machine_stems;
  std::vector<std::string> output_names;
  std::vector<ir::MachineId> saved_machines;

  std::string machine_type(ir::MachineId id) const { return machine_stems.at(id) + "_machine"; }
};

// The names of one machine's streams, and how those in step are reached.
class MachineLayout {
 public:
  enum class Access {
    Event,     // an input: a member of the event
    Stored,    // computed at each instant, into a member of Now
    Table,     // an Over that stands for its own result
    Memoised,  // computed when first needed, and kept in Now
    Called,    // computed by its one reader
    Kept,      // a member of the machine, updated when it may have changed
    Cached,    // computed when first needed, and kept until what it reads changes
  };

  MachineLayout(Unit& unit, ir::MachineId id);

  const std::string& stem(ir::StreamId stream) const { return stems_.at(stream); }
  const analysis::StreamPlan& plan(ir::StreamId stream) const {
    return unit.schedule.streams.at(stream);
  }
  bool looks_ahead() const { return !machine_plan.latency.is_zero(); }

  // Whether code in step computes it; a lazy stream may be computed on demand as well.
  bool is_in_step(ir::StreamId stream) const;
  bool is_computed_on_demand(ir::StreamId stream) const;
  bool rebuilds_in_step() const;
  Access access(ir::StreamId stream) const { return accesses_.at(stream); }

  // Whether it is computed at a fixed point of each instant, rather than when it is read.
  bool is_computed_in_order(ir::StreamId stream) const;

  // How many earlier values code in step keeps, apart from a Kept stream's own.
  Int past_depth(ir::StreamId stream) const;

  // The value at the current instant, for code in step.
  std::string current(ir::StreamId stream) const;
  // The value at the instant `offset` away, which the trace must have, for code on demand.
  std::string demanded(ir::StreamId stream, std::string_view offset) const;

  // Whether nothing reads the previous value of a stream after this Read in this reader does.
  bool is_last_read(ir::StreamId reader, ir::NodeId read) const {
    return last_reads_.contains({reader, read});
  }

  // The name of a member that keeps a node's state between instants.
  std::string state_for(ir::NodeId node, std::string_view kind, const std::string& type);
  Lines take_states() { return std::move(states_); }

  Unit& unit;
  const ir::MachineId id;
  const ir::Machine& machine;
  const analysis::MachinePlan& machine_plan;

 private:
  void choose_accesses();
  Access choose_access(ir::StreamId id, size_t readers) const;
  void find_last_reads();
  bool is_trifling(ir::NodeId body) const;

  std::map<ir::StreamId, std::string> stems_;
  std::map<ir::StreamId, Access> accesses_;
  std::set<std::pair<ir::StreamId, ir::NodeId>> last_reads_;
  std::map<ir::NodeId, std::string> state_names_;
  Lines states_;
};

}  // namespace lolac::codegen
