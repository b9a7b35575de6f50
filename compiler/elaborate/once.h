#pragma once

#include "ir/phrases.h"
#include "ir/program.h"

namespace lolac::elaborate {

// Puts an ir::Once around each constant that runs an innerspec, and so is left for run time.
// The phrases, unless they are null, are carried over to the nodes that it makes.
void compute_constants_once(ir::Program& program, ir::Phrases* phrases);

}  // namespace lolac::elaborate
