#pragma once

// `lolac explain`.

#include "builtins/value.h"
#include "driver/pipeline.h"
#include "explain/explanation.h"
#include "host/trace_cursor.h"

namespace lolac::explain {

struct Options {
  std::string stream;          // empty for the triggers
  std::optional<Int> instant;  // by default that of the first alert
  Limits limits;
  Int kept_events = 1'000'000;
};

// Gives the exit status.
int explain(const driver::SpecOptions& spec, const lola::TraceFlags& trace, const Options& options);

}  // namespace lolac::explain
