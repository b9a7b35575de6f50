#include "system/hangup.h"

#include <atomic>

namespace lola {
namespace {

std::atomic<bool> has_hung_up = false;

}  // namespace

HangupGuard::HangupGuard() {
  struct sigaction action{};
  action.sa_handler = [](int /*signal*/) { has_hung_up = true; };
  action.sa_flags = SA_RESTART;
  ::sigaction(SIGHUP, &action, &previous_);
}

HangupGuard::~HangupGuard() { ::sigaction(SIGHUP, &previous_, nullptr); }

bool take_hangup() { return has_hung_up.load() && has_hung_up.exchange(false); }

}  // namespace lola
