#include "traces/adapter.h"

#include <fmt/format.h>
#include <poll.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <filesystem>

#include "core/utf8.h"
#include "lola/render.h"

namespace lola {
namespace {

using namespace std::chrono_literals;
using std::chrono::milliseconds;

constexpr size_t kLastWordsSize = 500;
constexpr size_t kPipeCapacity = size_t{64} << 10;

// A program that prints nonsense is often just about to say why.
constexpr milliseconds kTimeToExplain = 100ms;

class Countdown {
 public:
  explicit Countdown(milliseconds length) : length_(length) {}

  // How long to wait next: the time left, but no more than `poll` can count.
  milliseconds next_wait() const {
    const auto elapsed = std::chrono::floor<milliseconds>(Clock::now() - start_);
    return std::clamp<milliseconds>(length_ - elapsed, 0ms, 24h);
  }
  bool is_over() const { return next_wait() == 0ms; }

 private:
  using Clock = std::chrono::steady_clock;

  Clock::time_point start_ = Clock::now();
  milliseconds length_;
};

std::string name_of(const std::string& program) {
  return fmt::format("adapter '{}'", printable(program));
}

std::string locate(const std::string& program, const std::filesystem::path& directory) {
  if (directory.empty()) return program;
  const std::filesystem::path beside = directory / program;
  std::error_code ignored;
  const bool is_there = is_regular_file(beside, ignored) && ::access(beside.c_str(), X_OK) == 0;
  return is_there ? beside.string() : program;
}

ChildProcess start(std::span<const std::string> command, const Settings& settings) {
  if (command.empty()) throw Fault("cannot run an adapter: the command is empty");
  const std::string& program = command.front();
  const auto cannot_run = [&](std::string_view reason) {
    return Fault(fmt::format("cannot run {}: {}", name_of(program), reason));
  };
  for (const std::string& word : command) {
    if (word.find('\0') != std::string::npos) throw cannot_run("the command holds a NUL character");
  }
  try {
    return {locate(program, settings.program_directory), command.subspan(1)};
  } catch (const std::system_error& error) {
    const bool was_searched_for =
        error.code() == std::errc::no_such_file_or_directory && program.find('/') == program.npos;
    throw cannot_run(was_searched_for ? "it is neither beside the monitor nor on PATH"
                                      : error.code().message());
  }
}

// Revents, or 0 if reading would wait.
int poll_now(const Descriptor& pipe) {
  pollfd watched{pipe.number(), POLLIN};
  uninterrupted([&] { return ::poll(&watched, 1, 0); });
  return watched.revents;
}

std::string quote_end(std::string_view text) {
  constexpr std::string_view kBlanks = " \t\r\n";
  text = text.substr(0, text.find_last_not_of(kBlanks) + 1);
  if (text.size() <= kLastWordsSize) return printable(text);
  text.remove_prefix(text.size() - kLastWordsSize);
  while (!text.empty() && utf8::is_continuation(text.front())) text.remove_prefix(1);
  return "..." + printable(text);
}

}  // namespace

Adapter::Adapter(std::span<const std::string> command, const Settings& settings)
    : child_(start(command, settings)),
      name_(name_of(command.front())),
      timeout_(settings.adapter_timeout) {}

size_t Adapter::read(std::span<char> into) {
  const bool has_spoken = await_output(timeout_);
  if (has_spoken) {
    const ssize_t count =
        uninterrupted([&] { return ::read(child_.output.number(), into.data(), into.size()); });
    if (count < 0) throw Fault(fmt::format("cannot read from {}: {}", name_, error_text(errno)));
    if (count > 0) return count;
  }
  const bool is_over = has_spoken && await_ending(timeout_);
  check_ending();
  if (is_over) return 0;
  throw with_last_words(fmt::format("{} {} for {:g} s (--adapter-timeout)", name_,
                                    has_spoken ? "closed its output but ran on" : "was silent",
                                    std::chrono::duration<double>(timeout_).count()));
}

bool Adapter::is_ready() {
  hear_errors();
  const int events = poll_now(child_.output);
  return (events & POLLIN) != 0 || (events != 0 && child_.ending());
}

Fault Adapter::blame(std::string message) {
  await_ending(kTimeToExplain);
  return with_last_words(std::move(message));
}

bool Adapter::await_output(milliseconds patience) {
  const Countdown countdown(patience);
  do {
    pollfd watched[] = {{child_.output.number(), POLLIN}, {child_.errors.number(), POLLIN}};
    ::poll(watched, std::size(watched), static_cast<int>(countdown.next_wait().count()));
    if (watched[1].revents != 0) hear_errors();
    if (watched[0].revents != 0) return true;
  } while (!countdown.is_over());
  return false;
}

bool Adapter::await_ending(milliseconds patience) {
  for (const Countdown countdown(patience); !child_.ending(); hear_errors()) {
    if (countdown.is_over()) return false;
    child_.await_ending(countdown.next_wait(), child_.errors);
  }
  return true;
}

void Adapter::check_ending() {
  const auto ending = child_.ending();
  if (!ending) return;
  if (ending->by_signal) {
    throw with_last_words(fmt::format("{} was killed by signal {} ({})", name_, ending->code,
                                      ::strsignal(ending->code)));
  }
  if (ending->code != 0) {
    throw with_last_words(fmt::format("{} exited with status {}", name_, ending->code));
  }
}

// Takes what is in the pipe now, so that a talkative program never blocks on it.
void Adapter::hear_errors() {
  if (poll_now(child_.errors) == 0) return;
  std::array<char, kPipeCapacity> heard;
  const ssize_t count =
      uninterrupted([&] { return ::read(child_.errors.number(), heard.data(), heard.size()); });
  if (count <= 0) return child_.errors.close();
  errors_.append(heard.data(), count);
  // More is kept than is quoted, since trailing blanks are left out.
  errors_.erase(0, errors_.size() - std::min(errors_.size(), 2 * kLastWordsSize));
}

Fault Adapter::with_last_words(std::string message) {
  hear_errors();
  if (const std::string words = quote_end(errors_); !words.empty())
    message += "; it said: " + words;
  return Fault(std::move(message));
}

}  // namespace lola
