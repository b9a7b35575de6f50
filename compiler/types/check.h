#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "support/diagnostics.h"
#include "syntax/modules.h"
#include "types/program.h"

namespace lolac::types {

// A built-in as the checker sees it, such as {"+", "Num a => a -> a -> a"}.
struct PrimitiveSignature {
  std::string_view name;
  std::string_view type;
};

// Resolves names and infers types. Gives nothing if it reports an error.
std::optional<typed::Program> check(const syntax::Modules& modules,
                                    std::span<const PrimitiveSignature> primitives,
                                    const Sources& sources, Diagnostics& diagnostics);

}  // namespace lolac::types
