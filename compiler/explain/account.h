#pragma once

// What decided one stream's value at one instant, as far as the streams that it read.

#include "explain/wording.h"
#include "recording/run.h"

namespace lolac::explain {

using recording::Instant;
using recording::Run;

// A stream at an instant of some run.
struct Fact {
  Run* run;
  ir::StreamId stream;
  Instant instant;
  Focus focus;

  // Nothing if it is a fault.
  std::optional<Value> value() const;
};

struct Moment {
  Run* run;
  Instant instant;
};

// A step that may have more to it. With a fact it has only its subject, if it deserves a line.
struct Cause {
  Step step;
  std::optional<Fact> fact;
  std::optional<Moment> events;  // it is the list of what a nested monitor had seen by then
  std::vector<Cause> causes;
  std::optional<Moment> moment;  // if it has been moved out from under its own stream
  bool is_constant = false;      // so that it is worth showing only once
};
using Causes = std::vector<Cause>;

struct Account {
  std::string formula;  // the branch that was taken
  Causes causes;
};

// An innerspec that has been run again, to be looked into.
struct Rerun {
  std::unique_ptr<Run> run;
  std::map<ir::InputId, Fact> slices;  // where each input that came from a slice began
};

// What the accounts of one explanation share.
struct Casebook {
  const Wording& wording;
  Limits limits;
  std::map<const Run*, Rerun> reruns;
};

// Each may throw recording::Forgotten.
Account account_of(const Fact& fact, Casebook& casebook);
// Of its condition alone.
Account account_of_trigger(const Fact& trigger, Casebook& casebook);

// A line that stands for what --width has cut.
Step omission(size_t count, std::string_view noun);

}  // namespace lolac::explain
