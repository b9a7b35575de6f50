#pragma once

#include <map>

#include "interpret/tally.h"
#include "interpret/world.h"
#include "lola/recall.h"

namespace lolac::interpret {

// What the expressions of one machine read: either the running machine, or a recording of it.
class Environment {
 public:
  using Parameters = lola::List<std::pair<ir::FormalId, Value>>;

  // What is fixed for the life of a machine.
  struct Setup {
    World* world = nullptr;
    lola::Context* context = nullptr;
    ir::MachineId id;
    Parameters parameters;
    std::shared_ptr<lola::EventLog> log;  // null unless it has an ir::Log
  };

  explicit Environment(Setup setup) : setup_(std::move(setup)) {}

  // Whether the trace has this instant.
  virtual bool reaches(Instant instant) = 0;
  virtual const Event& event(Instant instant) const = 0;
  virtual Value value(ir::StreamId stream, Instant instant) = 0;

  Value evaluate(ir::NodeId root, Instant instant, std::span<const Value> arguments = {});

  const Setup& setup() const { return setup_; }
  // For a machine nested in this one, given the values of its own parameters.
  Setup nested(ir::MachineId inner, std::span<const Value> own) const;

  World& world() const { return *setup_.world; }
  lola::Context& context() const { return *setup_.context; }
  ir::MachineId machine_id() const { return setup_.id; }
  const ir::Machine& machine() const { return world().program.machines[setup_.id]; }
  const World::MachinePlan& plan() const { return world().plan(setup_.id); }
  const Value& parameter(ir::FormalId formal) const;
  lola::OwnEvents own_events(Instant latest) const {
    return {setup_.log.get(), plan().logged_schema, latest};
  }

  // What a node keeps from one evaluation to the next, to spare work.
  Tally& tally(ir::NodeId node);
  lola::Slider<Value>& slider(ir::NodeId node) { return sliders_[node]; }
  std::shared_ptr<void>& memo(ir::NodeId node) { return memos_[node]; }

 protected:
  Environment(Environment&&) noexcept = default;
  Environment& operator=(Environment&&) noexcept = default;
  ~Environment() = default;

 private:
  Setup setup_;
  std::map<ir::NodeId, std::unique_ptr<Tally>> tallies_;
  std::map<ir::NodeId, lola::Slider<Value>> sliders_;
  std::map<ir::NodeId, std::shared_ptr<void>> memos_;
};

Environment::Setup outermost(World& world, lola::Context& context, ir::MachineId id);

}  // namespace lolac::interpret
