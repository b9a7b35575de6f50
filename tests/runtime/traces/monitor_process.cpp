#include "traces/monitor_process.h"

#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <utility>

#include "lola/run_main.h"

namespace lola::testing {
namespace {

// Ends a monitor that a test waits on in vain.
constexpr unsigned kPatienceSeconds = 60;

std::array<int, 2> make_pipe() {
  std::array<int, 2> ends{};
  EXPECT_EQ(::pipe(ends.data()), 0);
  return ends;
}

std::string read_to_end(int descriptor) {
  std::string text;
  char buffer[4096];
  for (ssize_t count = 0; (count = ::read(descriptor, buffer, sizeof buffer)) > 0;)
    text.append(buffer, count);
  ::close(descriptor);
  return text;
}

}  // namespace

std::ostream& operator<<(std::ostream& out, const Outcome& outcome) {
  return out << "status " << outcome.status << "\n" << outcome.rows << outcome.messages;
}

MonitorProcess::MonitorProcess(const Program& program, const std::vector<std::string>& arguments,
                               void (*prepare)()) {
  const auto input = make_pipe();
  const auto rows = make_pipe();
  const auto messages = make_pipe();
  std::fflush(nullptr);
  child_ = ::fork();
  if (child_ == 0) {
    ::dup2(input[0], STDIN_FILENO);
    ::dup2(rows[1], STDOUT_FILENO);
    ::dup2(messages[1], STDERR_FILENO);
    ::closefrom(STDERR_FILENO + 1);
    ::alarm(kPatienceSeconds);
    if (prepare != nullptr) prepare();
    std::vector<const char*> argv{"monitor"};
    for (const std::string& argument : arguments) argv.push_back(argument.c_str());
    const int status = run_main(program, static_cast<int>(argv.size()), argv.data());
    std::fflush(nullptr);
    ::_exit(status);
  }
  for (const int end : {input[0], rows[1], messages[1]}) ::close(end);
  input_ = input[1];
  rows_ = rows[0];
  messages_ = messages[0];
}

void MonitorProcess::send(std::string_view text) const {
  EXPECT_EQ(::write(input_, text.data(), text.size()), std::ssize(text));
}

std::string MonitorProcess::receive_row() const {
  std::string row;
  for (char byte = 0; ::read(rows_, &byte, 1) == 1 && byte != '\n';) row += byte;
  return row;
}

void MonitorProcess::close_rows() { ::close(std::exchange(rows_, -1)); }

void MonitorProcess::signal(int number) const { ::kill(child_, number); }

Outcome MonitorProcess::wait() {
  Outcome outcome{.rows = read_to_end(rows_), .messages = read_to_end(messages_)};
  int status = 0;
  ::waitpid(child_, &status, 0);
  ::close(input_);
  outcome.status = WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
  return outcome;
}

Outcome MonitorProcess::finish() {
  ::close(std::exchange(input_, -1));
  return wait();
}

}  // namespace lola::testing
