#pragma once

#include "support/diagnostics.h"
#include "types/draft.h"

namespace lolac::types {

// Sets Match::is_exhaustive throughout a typed program, and warns of each match that the user
// wrote that is not. A match too tangled to decide counts as not exhaustive, without a warning.
void check_coverage(Draft& draft, Diagnostics& diagnostics);

}  // namespace lolac::types
