#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lola/program.h"

namespace lola {

struct TraceLine {
  std::string position;  // "file:line"
  std::string text;
};

// The line of a trace file on which an instant's event starts, for a monitor with these flags.
// Nothing if the trace does not get that far, or the flags put other events before it.
std::optional<TraceLine> find_event(const Program& program, const std::string& trace,
                                    std::vector<std::string> flags, Instant instant);

}  // namespace lola
