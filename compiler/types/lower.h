#pragma once

#include "types/check.h"
#include "types/draft.h"

namespace lolac::types {

// Resolves every name and rewrites every construct into the core forms of program.h. What it
// reports is given the error type, so that inference can go on. Gives nothing only for a
// specification that is too large.
std::optional<Draft> lower(const syntax::Modules& modules,
                           std::span<const PrimitiveSignature> primitives, const Sources& sources,
                           Diagnostics& diagnostics);

}  // namespace lolac::types
