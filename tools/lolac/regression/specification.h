#pragma once

#include "driver/pipeline.h"
#include "host/find_event.h"
#include "regression/discover.h"

namespace lolac::regression {

// What the compiler knows about the specification under test.
class Specification {
 public:
  Specification(const Suite& suite, bool is_interpreted);

  // The diagnostics, if it is rejected.
  std::optional<std::string> errors() const;

  // Each as its place and first line, in the order declared.
  std::vector<std::string> triggers() const;

  std::optional<lola::TraceLine> input_line(const Case& test, lola::Instant instant) const;

 private:
  const Suite& suite_;
  driver::Compilation compilation_;
  mutable std::optional<driver::ScheduledProgram> lowered_;  // interpreting adds nodes to it
};

}  // namespace lolac::regression
