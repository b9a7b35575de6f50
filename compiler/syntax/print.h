#pragma once

#include <iosfwd>

#include "syntax/modules.h"

namespace lolac::syntax {

// The main file, one declaration per line, with parentheses around every compound expression.
void print(const Modules& modules, std::ostream& out);

}  // namespace lolac::syntax
