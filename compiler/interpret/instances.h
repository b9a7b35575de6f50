#pragma once

#include "interpret/machine.h"

namespace lolac::interpret {

// Evaluates the clauses of an `over` or a `mover`, and leaves the rest to the runtime's table.
class InstanceTable {
 public:
  static std::unique_ptr<InstanceTable> make(World& world, ir::StreamId stream);
  virtual ~InstanceTable() = default;

  // May throw Undecided, and then be called again for the same instant.
  virtual Value step(Machine& parent, Instant instant) = 0;
  // After loading an `over`, gives the set of its keys.
  virtual Value persist(Machine& parent, lola::Archive& archive) = 0;
};

}  // namespace lolac::interpret
