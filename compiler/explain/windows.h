#pragma once

// The standard library's operators that look at a window. They carry results from one instant to
// the next, so what they read is not what decided them: that is found in the window itself.

#include "explain/account.h"

namespace lolac::explain {

// For an operator of MTL or STL: its window, and the instants in it that decided.
std::optional<Causes> temporal_causes(const Fact& fact, Casebook& casebook);

// For an aggregate of Window or Stats: the oldest instant that it covers.
std::optional<Instant> start_of_window(const Fact& fact, const Wording& wording);

}  // namespace lolac::explain
