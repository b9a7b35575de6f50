#pragma once

#include <memory>

#include "builtins/value.h"
#include "lola/shape.h"

namespace lola {
class Replay;
}

namespace lolac::interpret {

using lola::Instant;

// Where an event first came from, however it has reached a nested monitor since.
struct Origin {
  enum class Kind : Int { Trace, External, List };

  Kind kind = Kind::List;
  String source;   // a file, or an adapter's command
  Int number = 0;  // counting from 1; in the Trace, its instant
  Int line = 0;    // known only in the Trace
};

struct Event {
  void note_recalled(const lola::Replay& replay);

  Record record;                         // first, and laid out as World says
  std::shared_ptr<const Origin> origin;  // may be null unless the World tracks origins
  bool is_recalled = false;
};

// Lets the history keep an event's origin with its fields.
lola::Input origin_input();

}  // namespace lolac::interpret
