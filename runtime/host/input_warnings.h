#pragma once

#include <chrono>
#include <optional>

#include "flags/options.h"
#include "formats/field_census.h"

namespace lola {

// What every command that reads a trace says about it on standard error. Its functions must not be
// called while another thread has the reader.
class InputWarnings {
 public:
  // Has the readers of `input` report here.
  InputWarnings(InputOptions& input, Schema schema);
  InputWarnings(const InputWarnings&) = delete;

  // For when input pauses, since live input may never end.
  void remind();

  // At the end of the input, or of the run. False if there were only bad lines, which is no
  // success.
  [[nodiscard]] bool conclude(bool has_events);

  static constexpr const char* kOnlyBadLines = "every line was skipped, so nothing was checked";

 private:
  using Clock = std::chrono::steady_clock;

  FieldCensus census_;
  std::optional<Clock::time_point> first_pause_;  // after an event
  uint64_t bad_lines_ = 0;
};

}  // namespace lola
