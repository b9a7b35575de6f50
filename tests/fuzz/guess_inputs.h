#pragma once

#include <deque>
#include <string>
#include <string_view>

#include "lola/context.h"
#include "traces/model.h"
#include "traces/trace_format.h"

namespace lola::fuzz {

// Inputs that fit the first event of a trace, so that any trace is a seed, and so that a change to
// that event changes the types. They point into `names`.
testing::Inputs guess_inputs(std::string_view trace, const TraceFormat& format,
                             std::deque<std::string>& names);

}  // namespace lola::fuzz
