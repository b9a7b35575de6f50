#pragma once

#include "ir/program.h"

namespace lolac::optimize {

// Runs every pass over a well-formed program. None changes a row, an alert or a fault, nor the
// inputs that a trace must have.
ir::Program optimize(ir::Program program);

}  // namespace lolac::optimize
