#pragma once

// All that a report says, gathered in one pass over the trace and in bounded memory.

#include "explain/session.h"
#include "report/series.h"

namespace lolac::report {

using recording::Instant;

struct Plot {
  ir::StreamId stream;
  std::string_view role;  // "input", "output" or "define"
  Series series;
};

struct Alert {
  Instant instant;
  std::string message;
  std::optional<size_t> explanation;
};

struct Summary {
  Int events = 0;
  Int bucket_width = 1;  // in instants
  std::vector<Plot> plots;
  size_t omitted_plots = 0;

  uint64_t alert_count = 0;
  std::vector<uint64_t> alerts_by_bucket;
  std::vector<Alert> alerts;  // the first of each trigger's

  std::string failure;  // what cut the trace short
  std::optional<size_t> failure_explanation;
  std::vector<explain::Explanation> explanations;
};

Summary summarise(explain::Session& session, explain::Limits limits, size_t explained_per_trigger);

}  // namespace lolac::report
