#pragma once

// Streams that declare a window, with @past or @future. They carry results from one instant to the
// next, so what they read is not what decided them: that is found in the window itself.

#include "explain/causes.h"

namespace lolac::explain {

bool declares_operands(const Fact& fact);

// If the stream also declares its operands: its window, and the instants in it that decided.
std::optional<Causes> causes_in_window(const Fact& fact, Workspace& workspace);

// The oldest instant of a window into the past.
std::optional<Instant> start_of_window(const Fact& fact);

}  // namespace lolac::explain
