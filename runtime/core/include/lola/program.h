#pragma once

// The boundary between a specification, compiled or interpreted, and the program around it.

#include <memory>
#include <optional>
#include <span>

#include "lola/archive.h"
#include "lola/context.h"
#include "lola/shape.h"
#include "lola/string.h"

namespace lola {

// Where rows and alerts go. Every instant gets one row, in order, after that instant's alerts.
class Sink {
 public:
  virtual ~Sink() = default;
  // `row` is laid out as Program::outputs says, and stays valid and unchanged until the next call
  // of `row` or the monitor's end, so it may be written later (`--last`).
  virtual void row(const void* row) = 0;
  // The same values as the row before.
  virtual void repeat_row() = 0;
  virtual void alert(Instant instant, const String& message) = 0;
};

// Each call may throw a Fault, after which none is made.
class Monitor {
 public:
  virtual ~Monitor() = default;
  virtual void consume(const void* events, size_t count, Sink& sink) = 0;
  // No event is at hand, or none will come as the trace is bad: emit what is already decided.
  virtual void idle(Sink& sink) = 0;
  // Raises each alert that is decided, as are those before it, although its row is waiting.
  virtual void raise_alerts(Sink& /*sink*/) {}
  virtual void finish(Sink& sink) = 0;
  // Only a monitor that has not finished is saved, and only a new one is loaded.
  virtual void persist(Archive& archive) = 0;
};

// An expression of `partition by`, evaluated over one key's events.
class Clause {
 public:
  virtual ~Clause() = default;
  // Its value at this event, which lasts until the next call. May throw a Fault.
  virtual const void* feed(const void* event) = 0;
  virtual void persist(Archive& archive) = 0;
};

class ClauseProgram {
 public:
  virtual ~ClauseProgram() = default;
  virtual const Shape& shape() const = 0;
  virtual std::unique_ptr<Clause> start(Context& context) const = 0;
};

// Says that a Program is to be started once per key. Its first output, if it has any, is the key.
struct Partition {
  const ClauseProgram* key;
  const ClauseProgram* until;  // may be null
  bool looks_ahead;
  bool is_unbounded;
  bool is_reentrant = true;  // monitors with a Context each may run at the same time
};

// How a specification's saved state is recognised and read.
struct StateFormat {
  std::string_view fingerprint;
  std::string_view layout;  // a StateLayout, encoded
};

class Program {
 public:
  virtual ~Program() = default;
  virtual std::unique_ptr<Monitor> start(Context& context) const = 0;

  EventType event;
  Schema inputs;
  std::span<const Field> outputs;
  std::string_view format;  // the name of the one assumed when neither a flag nor the data says
  StateFormat state;
  StateFormat format_1_state;  // empty if the first release could not have saved any
  // Null unless it recalls its own events, so that only then is the history layer linked.
  void (*persist_history)(Context&, Archive&) = nullptr;
  std::optional<Partition> partition;
};

// Calls `work` on a stack deep enough for the limits on recursion, and returns its result.
int on_deep_stack(int (*work)(void*), void* state);

}  // namespace lola
