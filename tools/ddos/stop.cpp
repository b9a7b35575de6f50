#include "stop.h"

#include <csignal>
#include <initializer_list>

namespace lola::ddos {
namespace {

volatile std::sig_atomic_t caught = 0;

}  // namespace

void catch_stop_signals() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGPIPE}) {
    // One that was ignored, as under nohup, stays so.
    if (std::signal(signal, [](int number) { caught = number; }) == SIG_IGN) {
      std::signal(signal, SIG_IGN);
    }
  }
}

bool is_stopping() { return caught != 0; }

void die_if_stopping() {
  if (!is_stopping()) return;
  std::signal(caught, SIG_DFL);
  std::raise(caught);
}

}  // namespace lola::ddos
