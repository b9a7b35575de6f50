#pragma once

#include "ir/program.h"
#include "support/diagnostics.h"

namespace lolac::analysis {

// Warns of each constant that a built-in will refuse, such as a malformed pattern. It is no error,
// since the monitor may never get there.
void check_literals(const ir::Program& program, Diagnostics& diagnostics);

}  // namespace lolac::analysis
