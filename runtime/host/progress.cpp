#include "host/progress.h"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <filesystem>
#include <utility>

#include "system/descriptor.h"
#include "text/strings.h"

namespace lola {
namespace {

using namespace std::chrono_literals;

constexpr auto kFirstDelay = 1s;
constexpr auto kInterval = 200ms;
constexpr std::string_view kEraseLine = "\r\x1b[K";

// A process has one terminal, and the thread that reads ahead writes its warnings there too.
std::mutex terminal;
bool is_drawn = false;

class CountedSource final : public ByteSource {
 public:
  CountedSource(std::unique_ptr<ByteSource> source, std::atomic<uint64_t>& count)
      : source_(std::move(source)), count_(count) {}

  size_t read(std::span<char> into) override {
    const size_t count = source_->read(into);
    count_ += count;
    return count;
  }
  bool is_ready() override { return source_->is_ready(); }
  std::string name() const override { return source_->name(); }

 private:
  std::unique_ptr<ByteSource> source_;
  std::atomic<uint64_t>& count_;
};

bool is_in_background() {
  const pid_t foreground = ::tcgetpgrp(STDERR_FILENO);
  return foreground > 0 && foreground != ::getpgrp();
}

// A line that wrapped could not be erased.
size_t longest_line() {
  winsize size{};
  const bool is_known = ::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
  return is_known ? size.ws_col - 1 : std::string::npos;
}

}  // namespace

std::unique_ptr<Progress> Progress::on_terminal(const std::string& trace) {
  const char* kind = std::getenv("TERM");
  const bool is_wanted = ::isatty(STDERR_FILENO) == 1 && kind != nullptr &&
                         kind != std::string_view("dumb") &&
                         (trace != "-" || ::isatty(STDIN_FILENO) == 0);
  return is_wanted ? std::make_unique<Progress>(trace) : nullptr;
}

Progress::Progress(const std::string& trace)
    : due_(std::chrono::steady_clock::now() + kFirstDelay) {
  std::error_code not_a_file;
  const uintmax_t size =
      std::filesystem::file_size(trace == "-" ? "/dev/stdin" : trace, not_a_file);
  if (!not_a_file) size_ = size;
}

std::unique_ptr<ByteSource> Progress::watch(std::unique_ptr<ByteSource> trace) {
  return std::make_unique<CountedSource>(std::move(trace), bytes_read_);
}

void Progress::update(uint64_t events, uint64_t alerts) {
  const auto now = std::chrono::steady_clock::now();
  if (now < due_) return;
  due_ = now + kInterval;
  if (is_in_background()) return;
  std::string line = fmt::format("{}, {}", quantity(events, "event"), quantity(alerts, "alert"));
  if (const uint64_t read = bytes_read_; read > 0 && read <= size_) {
    line += fmt::format(", {}% read", 100 * read / size_);
  }
  const std::lock_guard lock(terminal);
  write_all(STDERR_FILENO, fmt::format("{}{}", kEraseLine, line.substr(0, longest_line())));
  is_drawn = true;
}

std::unique_lock<std::mutex> Progress::hide() {
  std::unique_lock lock(terminal);
  if (std::exchange(is_drawn, false)) write_all(STDERR_FILENO, kEraseLine);
  return lock;
}

}  // namespace lola
