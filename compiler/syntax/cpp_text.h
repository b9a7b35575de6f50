#pragma once

// The quoted text of `use cpp` and `foreign` is written into C++, so it must be only what it seems.

#include "support/diagnostics.h"

namespace lolac::syntax {

// Each gives the error, if there is one.
std::optional<Diagnostic> check_cpp_name(std::string_view name, Span span);
std::optional<Diagnostic> check_header_path(std::string_view path, Span span);

}  // namespace lolac::syntax
