#pragma once

// When each stream is evaluated, and how much of it is kept.

#include <algorithm>
#include <unordered_map>

#include "ir/program.h"
#include "support/diagnostics.h"

namespace lolac::analysis {

// How many events after its own instant a value may have to wait for.
class Latency {
 public:
  Latency() = default;
  static Latency unbounded() { return Latency(std::nullopt); }

  std::optional<Int> bound() const { return instants_; }
  bool is_zero() const { return instants_ == 0; }

  // Of something that reads this at an offset.
  Latency at(Int offset) const {
    return instants_ ? Latency(std::max<Int>(0, *instants_ + offset)) : *this;
  }

  bool operator<(const Latency& other) const {
    return instants_ && (!other.instants_ || *instants_ < *other.instants_);
  }

 private:
  explicit Latency(std::optional<Int> instants) : instants_(instants) {}

  std::optional<Int> instants_ = 0;
};

// A stream is evaluated in step, by straight-line code at each instant, unless it waits for the
// future, is read from an earlier instant, or reads a stream that is. Then it is evaluated on
// demand.
struct StreamPlan {
  Latency latency;
  bool is_on_demand = false;
  // How far back it is read by each kind of reader; nothing if there is no such reader.
  std::optional<Int> depth_in_step;
  std::optional<Int> depth_on_demand;
};

// What a checkpoint holds of a stream, in this order. Its table and its history come last.
struct SavedStream {
  ir::StreamId id;
  Int past = 0;  // this many values, up to the last instant begun
  // Its known values from this far before the first undecided instant.
  std::optional<Int> timeline;
  // For an Over: the stream whose latest value is the keys of its table, and so is not saved.
  std::optional<ir::StreamId> key_set;
};

struct MachinePlan {
  Latency latency;
  Int event_depth = 0;  // how far back its inputs are read on demand
  // The streams that are needed: those in step first, and each after those that it reads at [now].
  std::vector<ir::StreamId> order;
  // Settled before optimising, so that the interpreter and a monitor built at any level read each
  // other's checkpoints.
  std::vector<SavedStream> saved;
};

struct Schedule {
  std::unordered_map<ir::StreamId, StreamPlan> streams;
  std::unordered_map<ir::MachineId, MachinePlan> machines;
};

struct Options {
  bool allow_unbounded = false;
};

// Gives nothing if it reports an error.
std::optional<Schedule> schedule(const ir::Program& program, const Options& options,
                                 Diagnostics& diagnostics);

// For a program optimised from one with the schedule `plain`. It keeps all that that one saves.
Schedule reschedule(const ir::Program& program, const Schedule& plain);

}  // namespace lolac::analysis
