#pragma once

// Takes a `when` predicate apart. A key equality becomes a look-up, which also indexes the history,
// and what the rest reads from the trace becomes the note that is recorded with each event.
//
//   when \k -> ready && k == host && k /= gateway
//
// becomes
//
//   updating if ready then Just host else Nothing
//   when \k note -> k /= note.0
//   noting (gateway)

#include "ir/program.h"

namespace lolac::elaborate {

void lower_when_clause(ir::Graph& graph, ir::Over& over);

}  // namespace lolac::elaborate
