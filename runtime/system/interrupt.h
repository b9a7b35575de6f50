#pragma once

#include <chrono>
#include <csignal>
#include <exception>
#include <functional>
#include <iterator>

namespace lola {

// SIGINT or SIGTERM has asked the monitor to stop.
struct Interrupted : std::exception {
  explicit Interrupted(int signal) : signal(signal) {}
  int signal;
};

// While one exists, SIGINT or SIGTERM becomes an Interrupted from the functions below. It is fatal
// as usual if it comes again or the guard outlasts it by five seconds. A closed pipe or a limit on
// file size merely fails a write.
class SignalGuard {
 public:
  SignalGuard();
  ~SignalGuard();
  SignalGuard(const SignalGuard&) = delete;
  SignalGuard& operator=(const SignalGuard&) = delete;

 private:
  static constexpr int kSignals[] = {SIGINT, SIGTERM, SIGPIPE, SIGXFSZ, SIGALRM};
  struct sigaction previous_[std::size(kSignals)] = {};
};

// A stop that was asked for may now take as long as it needs.
void cancel_forced_stop();

// While one exists, the waits below on this thread do its chore a few times a second.
class WhileWaiting {
 public:
  explicit WhileWaiting(std::function<void()> chore);
  ~WhileWaiting();
  WhileWaiting(const WhileWaiting&) = delete;

 private:
  std::function<void()> chore_;
};

bool is_interrupted();
void throw_if_interrupted();
void wait_until_readable(int descriptor);
void pause_for(std::chrono::milliseconds duration);

}  // namespace lola
