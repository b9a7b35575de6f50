#pragma once

#include "support/diagnostics.h"
#include "types/draft.h"

namespace lolac::types {

// Infers every type in the draft. Unless an error has been reported, here or earlier, it then
// writes the types, type parameters and type arguments into the draft's program.
void infer(Draft& draft, const Sources& sources, Diagnostics& diagnostics);

}  // namespace lolac::types
