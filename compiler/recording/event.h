#pragma once

#include <memory>

#include "builtins/value.h"
#include "lola/basics.h"

namespace lolac::recording {

using lola::Instant;

// Where an event first came from, however it has reached a nested monitor since.
struct Origin {
  enum class Kind { Trace, External, List };

  Kind kind = Kind::List;
  String source;   // a file, or an adapter's command
  Int number = 0;  // counting from 1; in the Trace, its instant
  Int line = 0;    // known only in the Trace
  bool is_recalled = false;
};

struct Event {
  Record record;  // laid out as interpret::World says
  Origin origin;
};
using SharedEvent = std::shared_ptr<const Event>;

}  // namespace lolac::recording
