#pragma once

#include <map>
#include <vector>

#include "builtins/value.h"

namespace lolac::recording {

using lola::Instant;

// Thrown on reaching for a value or an event that is no longer kept.
struct Forgotten {};

// Takes constant time, at the price of calling large containers different unless they are one.
bool is_same(const Value& a, const Value& b);

// The keys, in ascending order, that one map has and the other lacks or maps to something else.
ValueList differing_keys(const ValueMap& old, const ValueMap& current);

// The values of one stream, kept as the instants at which it changed.
class Column {
 public:
  // Null if it is not known yet.
  const Value* find(Instant instant) const;
  void store(Instant instant, Value value);

  // The first instant from which a known value has stayed the same.
  Instant since(Instant instant) const;

  void forget_before(Instant instant);

 private:
  struct Change {
    Instant instant;
    Value value;
  };

  std::vector<Change>::const_iterator change_at(Instant instant) const;
  void append(Value value);

  std::vector<Change> changes_;
  Instant known_ = 0;               // every instant up to this one
  std::map<Instant, Value> ahead_;  // found out of turn, by looking ahead
};

}  // namespace lolac::recording
