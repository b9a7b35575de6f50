#pragma once

// What decided one stream's value at one instant, as far as the streams that it read.

#include "explain/wording.h"
#include "recording/recording.h"

namespace lolac::explain {

using recording::Instant;
using recording::Recording;

// A stream at an instant of some machine.
struct Fact {
  Recording* recording;
  ir::StreamId stream;
  Instant instant;
  Focus focus;

  // Nothing if it is a fault.
  std::optional<Value> value() const;
};

struct Moment {
  Recording* recording;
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

struct Derivation {
  std::string formula;  // the branch that was taken
  Causes causes;
};

// An innerspec that has been run again, to be looked into.
struct Rerun {
  std::unique_ptr<Recording> recording;
  std::map<ir::InputId, Fact> slices;  // where each input that came from a slice began
};

// What the derivations of one explanation share.
struct Workspace {
  const Wording& wording;
  Limits limits;
  std::map<const Recording*, Rerun> reruns;
};

// Each may throw recording::Forgotten.
Derivation derive(const Fact& fact, Workspace& workspace);
// Of its condition alone.
Derivation derive_trigger(const Fact& trigger, Workspace& workspace);

// A line that stands for what --width has cut.
Step omission(size_t count, std::string_view noun);

}  // namespace lolac::explain
