#pragma once

#include <map>

#include "interpret/world.h"
#include "lola/instance.h"

namespace lolac::interpret {

class InstanceTable;

// One running machine, in the form that the runtime drives: see lola/lookahead.h.
class Machine {
 public:
  using Event = Record;

  struct Arguments {
    lola::List<std::pair<ir::FormalId, Value>> values;
    const Value& operator[](ir::FormalId formal) const;
  };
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

  Machine(World& world, ir::MachineId id);
  Machine(Machine&&) noexcept;
  ~Machine();

  std::string_view name() const { return definition_.name; }
  lola::Schema schema() const { return world_.schema(id_); }

  void begin(const Moment& now) { evaluate_eager(now, false); }
  void settle(const Moment& now) { evaluate_eager(now, true); }
  void decide(const Moment& now, Row& row);
  void demand(int stream, const Moment& now) { value({static_cast<uint32_t>(stream)}, now); }

  Value value(ir::StreamId stream, const Moment& now);
  Value evaluate(ir::NodeId root, const Moment& now, std::span<const Value> arguments = {});

  void persist(lola::Archive& archive);
  const lola::Shape& value_shape() const;

  World& world() const { return world_; }
  lola::OwnEvents own_events(Int instant) { return {&log_, schema(), instant}; }

  lola::Lookahead<Event> trace;

 private:
  void evaluate_eager(const Moment& now, bool on_demand);
  Value compute(ir::StreamId id, const Moment& now);
  InstanceTable& table(ir::StreamId id);

  World& world_;
  ir::MachineId id_;
  const ir::Machine& definition_;
  std::map<ir::StreamId, lola::Timeline<Value>> timelines_;
  std::map<ir::StreamId, std::unique_ptr<InstanceTable>> tables_;
  lola::EventLog log_;
};

}  // namespace lolac::interpret
