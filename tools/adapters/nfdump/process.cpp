#include "process.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>

#include <cstring>
#include <thread>

#include "text.h"

namespace lola::nfdump {
namespace {

constexpr int kPipeSize = 1 << 20;
constexpr std::chrono::milliseconds kPatience(100);

// nfdump writes 4 KiB at a time, and waking a reader for each write costs both of them dearly.
constexpr std::chrono::milliseconds kTimeToRefill(1);

// Closes the pipe at its end.
class LineReader {
 public:
  LineReader(Descriptor& pipe, const Process::LineHandler& on_line)
      : pipe_(pipe), on_line_(on_line) {}

  // Returns whether it emptied the pipe, and more may come.
  bool read_some() {
    if (filled_ == buffer_.size()) buffer_.resize(2 * filled_);
    const ssize_t count = uninterrupted(
        [&] { return ::read(pipe_.number(), &buffer_[filled_], buffer_.size() - filled_); });
    if (count < 0) throw std::system_error(errno, std::generic_category(), "cannot read a pipe");
    if (count == 0) pipe_.close();

    const std::string_view text(buffer_.data(), filled_ + count);
    const size_t whole = count == 0 ? text.size() : text.rfind('\n') + 1;
    for (std::string_view lines = text.substr(0, whole); !lines.empty();) {
      on_line_(take_until(lines, '\n'));
    }
    filled_ = text.size() - whole;
    std::memmove(buffer_.data(), text.data() + whole, filled_);
    return count > 0 && text.size() < buffer_.size();
  }

 private:
  Descriptor& pipe_;
  const Process::LineHandler& on_line_;
  std::string buffer_ = std::string(size_t{64} << 10, '\0');
  size_t filled_ = 0;
};

}  // namespace

Process::Process(const std::string& program, std::span<const std::string> arguments)
    : child_(program, arguments) {
  // A larger pipe lets the writer run ahead. It is only slower if this is refused.
  ::fcntl(child_.output.number(), F_SETPIPE_SZ, kPipeSize);
}

std::filesystem::path Process::output_path() const {
  return fmt::format("/proc/{}/fd/{}", ::getpid(), child_.output.number());
}

ChildProcess::Ending Process::finish(const Handlers& handlers) {
  if (!handlers.on_output) child_.output.close();
  LineReader output(child_.output, handlers.on_output);
  LineReader errors(child_.errors, handlers.on_error);
  for (;;) {
    if (handlers.on_waiting) handlers.on_waiting();
    if (child_.output.is_open() || child_.errors.is_open()) {
      pollfd pipes[] = {{child_.output.number(), POLLIN}, {child_.errors.number(), POLLIN}};
      ::poll(pipes, std::size(pipes), kPatience.count());
      if (pipes[0].revents != 0 && output.read_some()) std::this_thread::sleep_for(kTimeToRefill);
      if (pipes[1].revents != 0) errors.read_some();
    } else if (const auto ending = child_.ending()) {
      return *ending;
    } else {
      child_.await_ending(kPatience, {});
    }
  }
}

std::string describe(ChildProcess::Ending ending) {
  return ending.by_signal
             ? fmt::format("was killed by signal {} ({})", ending.code, ::strsignal(ending.code))
             : fmt::format("exited with status {}", ending.code);
}

}  // namespace lola::nfdump
