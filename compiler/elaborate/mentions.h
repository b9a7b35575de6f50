#pragma once

#include "types/program.h"

namespace lolac::elaborate {

// Whether a binding's value leads back to the binding, directly or through others.
bool mentions_itself(const typed::Program& program, typed::BindingId binding);

}  // namespace lolac::elaborate
