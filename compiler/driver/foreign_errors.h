#pragma once

// Turns what the C++ compiler has against a specification's C++ into messages about the
// specification.

#include <functional>

#include "ir/program.h"
#include "support/diagnostics.h"

namespace lolac::driver {

// What the C++ compiler prints about a translation unit; nothing if it accepts it.
using Objections = std::function<std::optional<std::string>(const std::string& code)>;

// Each says whether it has reported an error.
bool report_foreign_errors(const ir::Program& program, const Objections& objections,
                           Diagnostics& diagnostics);
bool report_undefined_symbol(const ForeignInterface& foreign, std::string_view linker_log,
                             Diagnostics& diagnostics);

}  // namespace lolac::driver
