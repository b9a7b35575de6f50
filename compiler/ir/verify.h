#pragma once

#include <string>
#include <vector>

#include "ir/program.h"

namespace lolac::ir {

// The ways in which a program breaks the IR's rules. Any is a bug in the stage that made it.
std::vector<std::string> verify(const Program& program);

}  // namespace lolac::ir
