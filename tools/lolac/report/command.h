#pragma once

// `lolac report`.

#include "builtins/value.h"
#include "driver/pipeline.h"
#include "explain/explanation.h"
#include "host/trace_cursor.h"

namespace lolac::report {

struct Options {
  std::string output;
  size_t explained_per_trigger = 10;
  explain::Limits limits;
  Int kept_events = 100'000;
};

// Gives the exit status.
int report(const driver::SpecOptions& spec, const lola::TraceFlags& trace, const Options& options);

}  // namespace lolac::report
