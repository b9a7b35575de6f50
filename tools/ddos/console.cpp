#include "console.h"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>

#include "lola/render.h"
#include "stop.h"

namespace lola::ddos {
namespace {

constexpr const char* kEraseLine = "\r\x1b[K";

bool can_redraw() {
  const char* terminal = std::getenv("TERM");
  return ::isatty(STDERR_FILENO) != 0 && (terminal == nullptr || terminal != std::string("dumb"));
}

// A line that wraps could not be erased.
size_t usable_columns() {
  winsize size{};
  ::ioctl(STDERR_FILENO, TIOCGWINSZ, &size);
  return size.ws_col > 0 ? size.ws_col - 1 : 79;
}

char spinner() {
  constexpr std::string_view kFrames = R"(|/-\)";
  const auto now = std::chrono::steady_clock::now().time_since_epoch();
  return kFrames[now / std::chrono::milliseconds(150) % kFrames.size()];
}

}  // namespace

Console::Console() : is_terminal_(can_redraw()) {}

void Console::say(std::string_view message) { relay(fmt::format("lola-ddos: {}", message)); }

void Console::relay(std::string_view line) {
  clear();
  std::fputs((printable(line) + '\n').c_str(), stderr);
}

void Console::set_status(std::string_view status) { status_ = printable(status); }

void Console::keep_alive() {
  if (is_stopping()) throw Stopped();
  if (!is_terminal_) return;
  const std::string line = fmt::format("{} {}", spinner(), status_);
  if (line == shown_) return;
  std::fputs(fmt::format("{}{:.{}}", kEraseLine, line, usable_columns()).c_str(), stderr);
  shown_ = line;
}

void Console::clear() {
  if (!shown_.empty()) std::fputs(kEraseLine, stderr);
  shown_.clear();
}

}  // namespace lola::ddos
