#include "system/child_process.h"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include <algorithm>
#include <csignal>
#include <vector>

namespace lola {
namespace {

using namespace std::chrono_literals;

// Between SIGTERM and SIGKILL.
constexpr auto kTimeToCleanUp = 200ms;

void check(int error) {
  if (error != 0) throw std::system_error(error, std::generic_category());
}

// Returns the end to write to.
Descriptor open_pipe(Descriptor& read_end) {
  int ends[2];
  if (::pipe2(ends, O_CLOEXEC) != 0) check(errno);
  read_end = Descriptor(ends[0]);
  return Descriptor(ends[1]);
}

// A process can inherit an ignored SIGCHLD, and the kernel then discards its children's statuses.
void keep_exit_statuses() {
  struct sigaction action{};
  ::sigaction(SIGCHLD, nullptr, &action);
  if (action.sa_handler == SIG_IGN) std::signal(SIGCHLD, SIG_DFL);
}

class Spawner {
 public:
  Spawner() {
    ::posix_spawn_file_actions_init(&files_);
    ::posix_spawnattr_init(&attributes_);
  }
  Spawner(const Spawner&) = delete;
  ~Spawner() {
    ::posix_spawnattr_destroy(&attributes_);
    ::posix_spawn_file_actions_destroy(&files_);
  }

  void connect(const Descriptor& output, const Descriptor& errors) {
    check(::posix_spawn_file_actions_addopen(&files_, STDIN_FILENO, "/dev/null", O_RDONLY, 0));
    check(::posix_spawn_file_actions_adddup2(&files_, output.number(), STDOUT_FILENO));
    check(::posix_spawn_file_actions_adddup2(&files_, errors.number(), STDERR_FILENO));
    check(::posix_spawn_file_actions_addclosefrom_np(&files_, STDERR_FILENO + 1));
  }

  void isolate_signals() {
    sigset_t all;
    sigset_t none;
    ::sigfillset(&all);
    ::sigemptyset(&none);
    check(::posix_spawnattr_setsigdefault(&attributes_, &all));
    check(::posix_spawnattr_setsigmask(&attributes_, &none));
    check(::posix_spawnattr_setflags(
        &attributes_, POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETPGROUP));
  }

  pid_t spawn(const std::string& program, std::span<const std::string> arguments) const {
    std::vector<char*> argv{const_cast<char*>(program.c_str())};
    for (const std::string& argument : arguments) {
      argv.push_back(const_cast<char*>(argument.c_str()));
    }
    argv.push_back(nullptr);
    pid_t id = 0;
    check(::posix_spawnp(&id, program.c_str(), &files_, &attributes_, argv.data(), environ));
    return id;
  }

 private:
  posix_spawn_file_actions_t files_;
  posix_spawnattr_t attributes_;
};

}  // namespace

ChildProcess::ChildProcess(const std::string& program, std::span<const std::string> arguments) {
  keep_exit_statuses();
  const Descriptor child_output = open_pipe(output);
  const Descriptor child_errors = open_pipe(errors);
  Spawner spawner;
  spawner.connect(child_output, child_errors);
  spawner.isolate_signals();
  id_ = spawner.spawn(program, arguments);
  ended_ = Descriptor(static_cast<int>(::syscall(SYS_pidfd_open, id_, 0)));
}

ChildProcess::~ChildProcess() {
  ::kill(-id_, SIGTERM);
  output.close();
  errors.close();
  const auto deadline = std::chrono::steady_clock::now() + kTimeToCleanUp;
  while (!ending() && std::chrono::steady_clock::now() < deadline) await_ending(10ms, {});
  ::kill(-id_, SIGKILL);
  ::kill(id_, SIGKILL);  // it may have left its group
  uninterrupted([&] { return ::waitpid(id_, nullptr, 0); });
}

std::optional<ChildProcess::Ending> ChildProcess::ending() const {
  // The child stays unreaped, so that its id cannot pass to a stranger before the group is killed.
  siginfo_t info{};
  ::waitid(P_PID, id_, &info, WEXITED | WNOHANG | WNOWAIT);
  if (info.si_pid == 0) return std::nullopt;
  return Ending{.by_signal = info.si_code != CLD_EXITED, .code = info.si_status};
}

void ChildProcess::await_ending(std::chrono::milliseconds longest, const Descriptor& also) const {
  pollfd watched[] = {{ended_.number(), POLLIN}, {also.number(), POLLIN}};
  const auto wait = ended_.is_open() ? longest : std::min(longest, 1ms);
  ::poll(watched, std::size(watched), static_cast<int>(wait.count()));
}

}  // namespace lola
