#pragma once

#include <sys/types.h>

#include <chrono>
#include <optional>
#include <span>
#include <string>

#include "system/descriptor.h"

namespace lola {

// A program running in a process group of its own, with nothing to read and a pipe for each of its
// outputs. It inherits the environment and the working directory, but no other descriptor and no
// ignored or blocked signal.
class ChildProcess {
 public:
  struct Ending {
    bool by_signal;
    int code;  // the signal, or the exit status
  };

  // A `program` without a slash is looked for on PATH. Throws std::system_error.
  ChildProcess(const std::string& program, std::span<const std::string> arguments);
  // Stops the whole group and reaps the child.
  ~ChildProcess();

  // Nothing while it runs.
  std::optional<Ending> ending() const;

  // Returns when the child may have ended, when `also` can be read, or after `longest`.
  void await_ending(std::chrono::milliseconds longest, const Descriptor& also) const;

  Descriptor output;
  Descriptor errors;

 private:
  pid_t id_ = 0;
  Descriptor ended_;  // readable once it has; closed on kernels that have no such thing
};

}  // namespace lola
