#pragma once

#include <memory>
#include <span>
#include <string_view>

#include "lola/context.h"
#include "lola/shape.h"
#include "lola/string.h"

namespace lola {

// Events from outside the monitor, read as they are consumed. Every failure is a Fault.
class ExternalTrace {
 public:
  // Stops and reaps an adapter that is still running.
  virtual ~ExternalTrace() = default;
  // Fills in the next event. False only at the end of a trace known to be whole.
  virtual bool next(void* event) = 0;
};

std::unique_ptr<ExternalTrace> open_trace_file(Context& context, std::string_view path,
                                               Schema schema);
std::unique_ptr<ExternalTrace> open_trace_command(Context& context, std::span<const String> command,
                                                  Schema schema);

}  // namespace lola
