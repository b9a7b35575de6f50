#pragma once

// Streams that the user did not write: the standard library's and the compiler's. How they work is
// left out, and only what they took from the user's own expressions is shown.

#include "explain/chains.h"

namespace lolac::explain {

// Those causes that the user would recognise, the nearest in time first.
Causes visible_causes(const Change& change, Chains& chains, const Workspace& workspace);

}  // namespace lolac::explain
