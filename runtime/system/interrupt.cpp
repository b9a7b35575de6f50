#include "system/interrupt.h"

#include <poll.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>

namespace lola {
namespace {

std::atomic<int> received_signal = 0;

thread_local const std::function<void()>* waiting_chore = nullptr;

// A signal that arrives just before a wait, or on another thread, is noticed within this time.
constexpr int kRecheckMilliseconds = 250;

constexpr unsigned kGraceSeconds = 5;

void request_stop(int signal) {
  received_signal = signal;
  ::alarm(kGraceSeconds);
}

void force_stop(int alarm) { std::raise(received_signal != 0 ? received_signal.load() : alarm); }

// Unlike SIG_IGN, a handler is not inherited by the adapters that the monitor starts.
void ignore(int /*signal*/) {}

}  // namespace

SignalGuard::SignalGuard() {
  received_signal = 0;
  for (size_t i = 0; i < std::size(kSignals); ++i) {
    ::sigaction(kSignals[i], nullptr, &previous_[i]);
    if (previous_[i].sa_handler == SIG_IGN) continue;
    const bool fails_write = kSignals[i] == SIGPIPE || kSignals[i] == SIGXFSZ;
    struct sigaction action{};
    action.sa_handler = fails_write ? ignore : kSignals[i] == SIGALRM ? force_stop : request_stop;
    action.sa_flags = SA_RESTART | (fails_write ? 0 : SA_RESETHAND);
    ::sigaction(kSignals[i], &action, nullptr);
  }
}

SignalGuard::~SignalGuard() {
  if (received_signal != 0) ::alarm(0);
  for (size_t i = 0; i < std::size(kSignals); ++i) ::sigaction(kSignals[i], &previous_[i], nullptr);
  received_signal = 0;
}

void cancel_forced_stop() { ::alarm(0); }

WhileWaiting::WhileWaiting(std::function<void()> chore) : chore_(std::move(chore)) {
  waiting_chore = &chore_;
}

WhileWaiting::~WhileWaiting() { waiting_chore = nullptr; }

bool is_interrupted() { return received_signal != 0; }

void throw_if_interrupted() {
  if (const int signal = received_signal; signal != 0) throw Interrupted(signal);
}

void wait_until_readable(int descriptor) {
  pollfd request{.fd = descriptor, .events = POLLIN};
  for (;;) {
    throw_if_interrupted();
    const int ready = ::poll(&request, 1, kRecheckMilliseconds);
    if (ready > 0 || (ready < 0 && errno != EINTR)) return;  // the read reports any error
    if (waiting_chore != nullptr) (*waiting_chore)();
  }
}

void pause_for(std::chrono::milliseconds duration) {
  ::poll(nullptr, 0, static_cast<int>(duration.count()));
  throw_if_interrupted();
  if (waiting_chore != nullptr) (*waiting_chore)();
}

}  // namespace lola
