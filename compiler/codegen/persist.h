#pragma once

#include "codegen/layout.h"

namespace lolac::codegen {

// The methods through which a machine is saved and loaded, as analysis/state.h lays it out.
Lines emit_persist(MachineLayout& layout);

}  // namespace lolac::codegen
