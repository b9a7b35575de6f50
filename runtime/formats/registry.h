#pragma once

#include "traces/trace_format.h"

namespace lola {

std::span<const TraceFormat* const> trace_formats();

// These two ignore case, and give null if there is none.
const TraceFormat* format_named(std::string_view name);
const TraceFormat* format_with_extension(std::string_view extension);

// For a trace that nothing says anything about.
const TraceFormat& default_trace_format();
const TraceFormat& default_row_format();

}  // namespace lola
