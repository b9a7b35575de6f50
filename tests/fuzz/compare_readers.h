#pragma once

#include <string_view>

#include "lola/context.h"
#include "traces/trace_format.h"

namespace lola::fuzz {

// Aborts unless a trace gives the same events, refusals and warnings with and without the fast
// path, and however its bytes are split; and unless all of these are fit for a terminal.
void compare_readers(std::string_view trace, const TraceFormat& format);

}  // namespace lola::fuzz
