#pragma once

#include <string>

#include "analysis/schedule.h"

namespace lolac::codegen {

// A whole monitor program, as one C++ translation unit.
std::string emit(const ir::Program& program, const analysis::Schedule& schedule,
                 const Sources& sources);

}  // namespace lolac::codegen
