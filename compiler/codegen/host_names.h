#pragma once

// Names that the user's own C++ spells. Unlike a monitor's inner names, they stay as the
// specification has them wherever C++ allows it.

#include <string>
#include <vector>

#include "codegen/lines.h"

namespace lolac::codegen {

// Whether it can be declared in C++ as it is.
bool is_host_name(std::string_view name);

// For the names of one scope: `speed` stays, `class` becomes `class_` and `x'` becomes `x_prime`.
std::vector<std::string> host_names(const std::vector<std::string>& wishes);

// The code, out of reach of any macro called like one of `names`, as SIGINT or DEBUG may be.
Lines shielded_from_macros(const std::vector<std::string>& names, Lines code);

}  // namespace lolac::codegen
