#pragma once

// What a machine of the interpreter has done, kept so that it can be asked about any past instant.

#include <functional>

#include "interpret/observer.h"
#include "recording/column.h"

namespace lolac::recording {

using interpret::Event;
using interpret::Origin;

class RecordedTable;

class Recording final : public interpret::Environment {
 public:
  struct Failure {
    ir::StreamId stream;
    Instant instant;
  };

  // It keeps at least the latest `kept_events`. `run_on`, if set, has the machine take one more
  // step, and is false if it cannot.
  Recording(Setup setup, Int kept_events, std::function<bool()> run_on = nullptr);
  Recording(const Recording&) = delete;
  ~Recording();

  // These three may throw Forgotten. A value that was not recorded is worked out from those that
  // were, and may then be a Fault.
  bool reaches(Instant instant) override;
  const Event& event(Instant instant) const override;
  Value value(ir::StreamId stream, Instant instant) override;
  // Null if it would take work: a `define` may not have been needed.
  const Value* known_value(ir::StreamId stream, Instant instant) const;
  // The first instant from which an eager stream's value is known to have stayed the same.
  Instant since(ir::StreamId stream, Instant instant) const;

  Instant arrived() const { return forgotten_ + std::ssize(events_); }
  Instant rows() const { return rows_; }
  // How many of its events were recalled.
  Int recalled() const { return recalled_; }
  // If the machine has had a fault, the stream that it was after.
  const std::optional<Failure>& failure() const { return failure_; }
  RecordedTable& table(ir::StreamId over);
  Int kept_events() const { return kept_events_; }

  // Nothing before this instant is to be looked at, unless a later one leads there.
  void move_on_to(Instant instant);
  // Gives up all that is not needed to look into this instant and the later ones.
  void forget_before(Instant instant);

 private:
  friend class Recorder;

  struct RecordedStream {
    Column column;  // if it is eager
    std::unique_ptr<RecordedTable> table;
  };

  RecordedStream& recorded(ir::StreamId id) { return streams_[world().plan(id).slot]; }
  const RecordedStream& recorded(ir::StreamId id) const { return streams_[world().plan(id).slot]; }
  Value work_out(ir::StreamId id, Instant instant);

  Int kept_events_;
  std::function<bool()> run_on_;
  std::vector<Event> events_;
  Int forgotten_ = 0;  // events, before those
  Int recalled_ = 0;
  Instant rows_ = 0;
  std::optional<Failure> failure_;
  std::vector<RecordedStream> streams_;
  // Values that have no column, for as long as their instant is of interest.
  std::map<std::pair<Instant, ir::StreamId>, Value> loose_values_;
};

// Fills in a Recording, which must outlive it.
class Recorder : public interpret::Observer {
 public:
  explicit Recorder(Recording& recording) : recording_(recording) {}

  void arrived(const Event& event) override;
  void computed(ir::StreamId stream, Instant instant, const Value& value) override;
  void failed(ir::StreamId stream, Instant instant, const lola::Fault& fault) override;
  void decided() override { ++recording_.rows_; }
  void stepping(ir::StreamId table, Instant instant) override;
  std::unique_ptr<Observer> observe_instance(ir::StreamId table, const Value& key,
                                             const Recording::Setup& instance) override;

 protected:
  Recording& recording_;
};

// For an innerspec, whose trace may be long, and which is looked into only once it has ended.
class InnerspecRecorder final : public Recorder {
 public:
  using Recorder::Recorder;

  void decided() override {
    Recorder::decided();
    recording_.move_on_to(recording_.rows());
  }
};

}  // namespace lolac::recording
