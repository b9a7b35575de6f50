#pragma once

#include "recording/recording.h"

namespace lolac::recording {

// One life of one key. Instants are its parent's, unless they are called its own.
struct Instance {
  // Its own instant whose value it has at this one; 0 if it has seen no event.
  Instant own_instant(Instant instant) const;

  Value key;
  std::unique_ptr<Recording> recording;
  Instant born;
  Instant dropped = INT64_MAX;
  std::vector<Instant> decided_at;  // each of its rows
  Int earlier_rows = 0;             // than those
};

// The instances of one `over`, and those that it has dropped.
class RecordedTable {
 public:
  // Gives the observer that fills in the instance's recording.
  std::unique_ptr<interpret::Observer> add(const Value& key, std::unique_ptr<Recording> recording);

  // Null if the key had none then.
  const Instance* find(const Value& key, Instant instant) const;
  // The instance that the fault came from, if any.
  const Instance* failed() const;

  void forget_before(Instant instant);

  Instant now = 0;  // the instant that it is taking, or took last
  std::optional<lola::Fault> fault;

 private:
  std::multimap<Value, Instance, lola::KeyLess> instances_;
};

}  // namespace lolac::recording
