#pragma once

// The pasts of nested monitors, as the runtime reads them, but with the origin of each event.

#include "lola/trace.h"
#include "recording/event.h"
#include "recording/setup.h"

namespace lolac::recording {

// A run's own events, on disk. Each has in its margin its origin and the note of a `when` clause.
class Journal {
 public:
  Journal(Setup& setup, ir::MachineId reader, std::optional<ir::NodeId> note);

  void record(Instant instant, const Event& event, const Value& note = Record{});
  void record_under(const lola::Shape& key_shape, const ValueList& keys, Instant instant,
                    const Event& event, const Value& note);

  lola::OwnEvents events(Instant latest, lola::Reflected key = {}) {
    return {&log_, schema_, latest, key};
  }
  const lola::Shape& margin_shape() const { return margin_shape_; }

 private:
  lola::Context& context_;
  lola::Schema schema_;
  const lola::Shape& margin_shape_;
  lola::EventLog log_;
};

// The events of a Trace. The journal may be null unless the Trace is a range.
class Past {
 public:
  Past(Setup& setup, const lola::Trace& trace, ir::MachineId reader, Journal* journal,
       Instant latest, lola::Reflected key = {});

  // Null at the end.
  SharedEvent next();

  // Of the last event, if it came from the journal.
  const std::optional<Value>& note() const { return note_; }

 private:
  Setup& setup_;
  const Journal* journal_;
  lola::Replay replay_;
  Origin external_;
  std::optional<Value> note_;
};

}  // namespace lolac::recording
