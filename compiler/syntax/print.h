#pragma once

#include <iosfwd>

#include "syntax/modules.h"

namespace lolac::syntax {

// The main file, one declaration per line, with parentheses around every compound expression.
void print(const Modules& modules, std::ostream& out);

// The same for any file, with the declarations whose order means nothing sorted by name. Saved
// state is recognised by this text, so it must stay as it is for every file that loads today.
std::string canonical_text(const Ast& ast, File file);

}  // namespace lolac::syntax
