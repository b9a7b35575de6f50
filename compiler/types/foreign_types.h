#pragma once

#include "support/diagnostics.h"
#include "types/program.h"

namespace lolac::types {

// Reports each foreign function that takes or gives what cannot be handed to C++.
void check_foreign_types(typed::Program& program, Diagnostics& diagnostics);

}  // namespace lolac::types
