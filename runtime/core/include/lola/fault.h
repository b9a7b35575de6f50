#pragma once

#include <exception>
#include <string>
#include <string_view>

#include "lola/basics.h"

namespace lola {

// A run-time fault, a failed adapter or a failed write: exit status 3. Whoever raises it says what
// happened; the callers that know the place and the instant fill them in on the way out.
struct Fault : std::exception {
  explicit Fault(std::string message, Site site = nullptr);
  const char* what() const noexcept override { return message.c_str(); }

  // "spec.lola:12:24: fault at instant 4: division by zero", leaving out what is not known.
  std::string describe() const;

  // Records that the fault leaves a nested monitor, whose instants are not those of its caller.
  void leave(std::string_view nested_monitor);

  std::string message;
  std::string site;
  Instant instant = 0;
};

[[noreturn]] void fail(std::string_view message, Site site);

// A trace that cannot be read: exit status 2. The message names file, line and field.
struct BadTrace : std::exception {
  explicit BadTrace(std::string message) : message(std::move(message)) {}
  const char* what() const noexcept override { return message.c_str(); }

  std::string message;
};

// Saved state that does not fit this run: exit status 2 as well.
struct BadState : BadTrace {
  using BadTrace::BadTrace;
};

}  // namespace lola
