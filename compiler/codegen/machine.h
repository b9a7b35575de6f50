#pragma once

#include "codegen/layout.h"

namespace lolac::codegen {

// The struct for one machine, in the form that lola/nested.h describes.
Lines emit_machine(Unit& unit, ir::MachineId id);

}  // namespace lolac::codegen
