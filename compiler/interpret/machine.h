#pragma once

#include "interpret/observer.h"

namespace lolac::interpret {

class InstanceTable;

// One running machine, in the form that the runtime drives: see lola/lookahead.h. It evaluates
// every stream on demand.
class Machine final : public Environment {
 public:
  using Event = interpret::Event;
  struct Arguments {};  // it holds its own parameters
  using Moment = lola::Moment<Arguments>;

  struct Outputs : Record {
    bool identical(const Outputs& other) const { return fields.identical(other.fields); }
  };
  struct Row {
    Outputs outputs;
    std::vector<lola::Maybe<String>> triggers;
    Value value;
    bool is_done = false;

    void for_each_trigger(auto visit) const { std::ranges::for_each(triggers, visit); }
  };

  struct ObservedTrace : lola::Lookahead<Event> {
    using Lookahead::Lookahead;

    void push(const Event& event) {
      Lookahead::push(event);
      if (observer != nullptr) observer->arrived(event);
    }

    std::unique_ptr<Observer> observer;
  };

  Machine();  // an empty place in a table
  explicit Machine(Setup setup);
  Machine(Machine&&) noexcept;
  Machine& operator=(Machine&&) noexcept;
  ~Machine();

  std::string_view name() const { return machine().name; }
  lola::Schema schema() const { return plan().schema; }
  const lola::Shape& value_shape() const;

  void begin(const Moment& now);
  void settle(const Moment& now);
  void decide(const Moment& now, Row& row);
  void demand(int stream, const Moment& now) {
    value({static_cast<uint32_t>(stream)}, now.instant);
  }
  Int trigger_count() const { return std::ssize(machine().triggers); }
  lola::Maybe<String> trigger(Int index, const Moment& now);
  void persist(lola::Archive& archive);

  bool reaches(Instant instant) override { return instant >= 1 && trace.reaches(instant); }
  const Event& event(Instant instant) const override { return trace[instant]; }
  Value value(ir::StreamId stream, Instant instant) override;

  ObservedTrace trace;  // before the tables, so that its observer outlasts their instances'

 private:
  struct StreamState {
    lola::Timeline<Value> values;
    std::unique_ptr<InstanceTable> table;
  };

  Value compute(ir::StreamId id, Instant instant);
  Value compute_observed(ir::StreamId id, Instant instant);
  void persist(const analysis::SavedStream& saved, lola::Archive& archive);
  StreamState& state(ir::StreamId id);
  InstanceTable& table(ir::StreamId id);

  std::vector<std::optional<StreamState>> streams_;
};

}  // namespace lolac::interpret
