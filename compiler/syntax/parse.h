#pragma once

#include <optional>
#include <string_view>

#include "support/diagnostics.h"
#include "syntax/ast.h"

namespace lolac::syntax {

// Reports at most one error per declaration, and gives nothing if it reports any.
std::optional<File> parse_file(FileId source, const Sources& sources, Ast& ast,
                               Diagnostics& diagnostics);

// The type of a built-in, such as "Num a => a -> a". Its spans mean nothing.
std::optional<Scheme> parse_signature(std::string_view text);

}  // namespace lolac::syntax
