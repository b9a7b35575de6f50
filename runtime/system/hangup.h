#pragma once

#include <csignal>

namespace lola {

// While one exists, SIGHUP is only noted.
class HangupGuard {
 public:
  HangupGuard();
  ~HangupGuard();
  HangupGuard(const HangupGuard&) = delete;
  HangupGuard& operator=(const HangupGuard&) = delete;

 private:
  struct sigaction previous_{};
};

// Whether one has come since the last call.
bool take_hangup();

}  // namespace lola
