#pragma once

#include "ir/program.h"

namespace lolac::driver {

// Starts each alert's message with the position of its trigger, as in "#0 too hot". This is how
// `lolac test` learns which triggers fire, compiled or interpreted.
void number_alerts(ir::Program& program);

}  // namespace lolac::driver
