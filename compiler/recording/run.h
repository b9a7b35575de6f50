#pragma once

// A machine that runs over a trace and can afterwards be asked about any instant of it.
//
// It gives the values that the reference interpreter gives, by the same evaluation of nodes. It
// differs in keeping its past, in pulling events when it needs them instead of waiting, and in
// spending time only on the keys that an event touches.

#include <functional>

#include "recording/column.h"
#include "recording/setup.h"

namespace lolac::recording {

class InstanceTable;
class Journal;
class Tally;

class Run {
 public:
  using Arguments = std::vector<std::pair<ir::FormalId, Value>>;
  using Source = std::function<SharedEvent()>;  // gives null at the end

  Run(Setup& setup, ir::MachineId machine, Arguments arguments, Source source);
  Run(const Run&) = delete;
  ~Run();

  // Puts an event before those that the source has yet to give.
  void push(SharedEvent event);
  bool reaches(Instant instant);
  const SharedEvent& event(Instant instant) const;
  // How many of its events, from the first, were recalled.
  Int recalled() const { return recalled_; }

  // Evaluates what is due at the next instant. False if there is none.
  bool advance();
  Instant settled() const { return settled_; }
  // If `advance` has thrown a Fault, the stream that it was after.
  std::optional<ir::StreamId> failed_stream() const { return failed_stream_; }

  Value value(ir::StreamId stream, Instant instant);
  // The same if it takes no work: a `define` may not have been needed.
  const Value* known_value(ir::StreamId stream, Instant instant) const;
  // The first instant from which an eager stream's value is known to have stayed the same.
  Instant since(ir::StreamId stream, Instant instant) const;

  // Gives up all that is not needed to look into this instant and the later ones.
  void forget_before(Instant instant);

  Setup& setup() const { return setup_; }
  ir::MachineId machine_id() const { return machine_; }
  const ir::Machine& machine() const { return setup_.program.machines[machine_]; }
  const Value& argument(ir::FormalId formal) const;
  // For a machine nested in this one, given the values of its own parameters.
  Arguments arguments_for(const ir::Machine& inner, std::span<const Value> own) const;

  InstanceTable& table(ir::StreamId over);
  Tally& tally(ir::NodeId node);
  Journal* journal() const { return journal_.get(); }

 private:
  struct StreamState {
    Column column;  // if it is eager; otherwise only the latest value is kept
    Instant latest_instant = 0;
    Value latest;
    std::unique_ptr<InstanceTable> table;
  };

  // Thrown to unwind a long chain of values that wait for each other, and resume from its end.
  struct Goal {
    const Run* run;
    ir::StreamId stream;
    Instant instant;
  };

  void pursue(Goal goal);
  void compute_and_store(const Goal& goal);
  Value compute(ir::StreamId id, Instant instant);
  Instant arrived() const { return forgotten_ + std::ssize(events_); }

  Setup& setup_;
  ir::MachineId machine_;
  Arguments arguments_;
  Source source_;
  std::vector<SharedEvent> events_;
  Int forgotten_ = 0;  // events, before those
  Int recalled_ = 0;
  Instant settled_ = 0;
  int depth_ = 0;
  std::optional<ir::StreamId> failed_stream_;
  std::vector<StreamState> streams_;
  std::map<ir::NodeId, std::unique_ptr<Tally>> tallies_;
  std::unique_ptr<Journal> journal_;
};

}  // namespace lolac::recording
