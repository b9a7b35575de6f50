#pragma once

#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "system/child_process.h"

namespace lola::nfdump {

// A program whose output is read to its end, line by line.
class Process {
 public:
  using LineHandler = std::function<void(std::string_view)>;

  struct Handlers {
    LineHandler on_output;  // without one, the output is closed unread
    LineHandler on_error;
    std::function<void()> on_waiting;  // called at least ten times a second; it may throw
  };

  // Throws std::system_error.
  Process(const std::string& program, std::span<const std::string> arguments);

  // A name by which another program can read the output instead.
  std::filesystem::path output_path() const;

  ChildProcess::Ending finish(const Handlers& handlers);

 private:
  ChildProcess child_;
};

inline bool is_success(ChildProcess::Ending ending) {
  return !ending.by_signal && ending.code == 0;
}

// Such as "exited with status 2".
std::string describe(ChildProcess::Ending ending);

}  // namespace lola::nfdump
