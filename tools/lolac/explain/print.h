#pragma once

#include <ostream>

#include "explain/explanation.h"

namespace lolac::explain {

void print(const Explanation& explanation, std::ostream& out, bool has_colour);

}  // namespace lolac::explain
