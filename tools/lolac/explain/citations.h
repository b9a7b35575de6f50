#pragma once

// Naming the events of a run, and quoting them.

#include <span>

#include "explain/causes.h"
#include "host/trace_cursor.h"

namespace lolac::explain {

// "instant 7", or "event 2 of ./adapter".
std::string name_of_instant(const Recording& recording, Instant instant);

// Adds the event to `citations` unless it is there, and gives its position.
size_t cite(const Recording& recording, Instant instant, std::vector<Citation>& citations);

// Fetches the text of all the lines that are cited, in one pass over each file.
void quote_lines(std::span<Explanation> explanations, const lola::TraceFlags& trace);

// Those whose text no step shows, in the order of the trace.
std::vector<const Citation*> unquoted_citations(const Explanation& explanation);

}  // namespace lolac::explain
