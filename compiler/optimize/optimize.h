#pragma once

#include "analysis/schedule.h"

namespace lolac::optimize {

// Runs every pass over a well-formed program. None changes a row, an alert or a fault, nor the
// inputs that a trace must have.
ir::Program optimize(ir::Program program, const analysis::Schedule& plain);

// For the interpreter: its streams with tallies in place of loops. The program keeps its own.
Store<ir::Stream> tallied_streams(ir::Program& program);

}  // namespace lolac::optimize
