#pragma once

#include "lola/fault.h"
#include "lola/map.h"
#include "recording/journal.h"
#include "recording/run.h"

namespace lolac::recording {

// One life of one key. Instants are its parent's, unless they are called its own.
struct Instance {
  // Its own instant whose value it has at this one; 0 if it has seen no event.
  Instant own_instant(Instant instant) const;

  Value key;
  std::unique_ptr<Run> run;
  Instant born;
  Instant dropped = INT64_MAX;
  bool sees_every_event;
  std::vector<Instant> fed_at;  // otherwise, when it saw one
  Int earlier_events = 0;       // than those: recalled, or forgotten
};

// `over`, at a cost that follows the keys that change, and with the instances that it has dropped.
class InstanceTable {
 public:
  InstanceTable(Run& parent, const ir::Over& over);

  // May be interrupted while the parent evaluates a stream, and then be called again.
  Value step(Instant now);

  // Null if the key had none then.
  const Instance* find(const Value& key, Instant instant) const;
  // The instance that a fault came from, if any.
  const Instance* failed() const { return failed_; }

  void forget_before(Instant instant);

 private:
  Value evaluate(ir::NodeId root, Instant now, std::span<const Value> arguments = {});
  bool passes(const Value& key, const Value& note, Instant now);
  void follow(const ValueMap& parameters, Instant now);
  void admit(const Value& key, const std::optional<Value>& past, Instant now);
  void feed(Instance& instance, Instant now);
  void catch_up(Instance& instance, Instant own_instant);

  Run& parent_;
  Setup& setup_;
  const ir::Over& over_;
  const ir::Machine& machine_;
  const lola::Shape& key_shape_;
  std::optional<Journal> journal_;
  ValueMap parameters_;
  ValueMap results_;
  std::map<Value, Instance, lola::KeyLess> live_;
  std::multimap<Value, Instance, lola::KeyLess> dropped_;
  const Instance* failed_ = nullptr;
  std::optional<lola::Fault> fault_;  // which has left the table half updated
};

// The keys of a Set, or of a Maybe.
ValueMap as_set(const Value& keys);

// The keys, in ascending order, that one map has and the other lacks or maps to something else.
ValueList differing_keys(const ValueMap& old, const ValueMap& current);

}  // namespace lolac::recording
