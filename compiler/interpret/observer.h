#pragma once

#include "interpret/environment.h"

namespace lolac::interpret {

// Is told what one machine does, and changes none of it. The machine owns it, so it is destroyed
// when the machine ends.
class Observer {
 public:
  virtual ~Observer() = default;

  virtual void arrived(const Event& event) = 0;
  virtual void computed(ir::StreamId stream, Instant instant, const Value& value) = 0;
  // Of an eager stream, and then of each one that was waiting for it.
  virtual void failed(ir::StreamId stream, Instant instant, const lola::Fault& fault) = 0;
  // The next row is known.
  virtual void decided() = 0;

  // A table is about to take an instant. Its instances are made, fed and dropped only then.
  virtual void stepping(ir::StreamId table, Instant instant) = 0;
  virtual std::unique_ptr<Observer> observe_instance(ir::StreamId table, const Value& key,
                                                     const Environment::Setup& instance) = 0;
};

}  // namespace lolac::interpret
