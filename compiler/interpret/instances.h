#pragma once

#include "interpret/machine.h"

namespace lolac::interpret {

// `over` as the language defines it, visiting every key at every instant.
class InstanceTable {
 public:
  InstanceTable(World& world, const ir::Over& over);

  // May throw Undecided, and then be called again for the same instant.
  Value step(Machine& parent, const Machine::Moment& now);

  void persist(lola::Archive& archive);
  ValueMap keys() const;

 private:
  using Instance = lola::Instance<Machine>;

  Instance admit(const Value& key, Machine& parent, const Machine::Moment& now);
  void as_instance(const Value& key, const Machine::Moment& now,
                   const std::function<void(const Machine::Arguments&)>& work);
  void record(const std::optional<ValueList>& keys, const Value& note, Machine& parent,
              const Machine::Moment& now);
  Value result() const;

  World& world_;
  const ir::Over& over_;
  const ir::Machine& machine_;
  const lola::Shape& key_shape_;
  const lola::Shape* note_shape_;
  std::map<Value, Instance, lola::KeyLess> live_;
  lola::EventLog log_;
};

}  // namespace lolac::interpret
