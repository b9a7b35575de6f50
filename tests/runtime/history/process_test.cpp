#include "traces/process.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>

#include <array>
#include <csignal>
#include <thread>

#include "helpers.h"
#include "system/descriptor.h"

namespace lola {
namespace {

using namespace std::chrono_literals;
using namespace std::string_literals;
using Command = std::vector<std::string>;

Command shell(const std::string& script) { return {"sh", "-c", script}; }

std::string read_some(ByteSource& source) {
  std::array<char, 4096> buffer;
  return {buffer.data(), source.read(buffer)};
}

std::string output_of(const Command& command, const Settings& settings = {}) {
  const auto source = open_command(command, settings);
  std::string output;
  for (std::string more; !(more = read_some(*source)).empty();) output += more;
  return output;
}

auto running(const Command& command, const Settings& settings = {}) {
  return [=] { output_of(command, settings); };
}

TEST(Process, ArgumentsNeverMeetAShell) {
  EXPECT_EQ(output_of({"printf", "[%s]", "$HOME; echo *", "", "a\nb", "'\""}),
            "[$HOME; echo *][][a\nb]['\"]");
}

TEST(Process, NoOutputAndSuccessIsEmpty) { EXPECT_EQ(output_of({"true"}), ""); }

TEST(Process, ACommandThatCannotRunIsAFault) {
  const TemporaryFolder folder;
  EXPECT_THAT(running({}), FaultsWith("empty"));
  EXPECT_THAT(running({"echo", "a\0b"s}), FaultsWith("NUL"));
  EXPECT_THAT(running({"lola-no-such-adapter"}), FaultsWith("'lola-no-such-adapter'", "PATH"));
  EXPECT_THAT(running({folder.write("plain", "")}), FaultsWith("Permission denied"));
}

TEST(Process, AProgramBesideTheMonitorComesFirst) {
  const TemporaryFolder folder;
  const Settings settings{.program_directory = folder.path()};
  const std::string script = folder.write("echo", "#!/bin/sh\nprintf beside");
  EXPECT_EQ(output_of({"echo", "on PATH"}, settings), "on PATH\n");
  ::chmod(script.c_str(), 0700);
  EXPECT_EQ(output_of({"echo", "on PATH"}, settings), "beside");
}

TEST(Process, AFailureQuotesItsLastWordsSafely) {
  EXPECT_THAT(
      running(shell("echo some; printf 'no\\033[2J\\narchive\\n' >&2; exit 7")),
      testing::AllOf(FaultsWith("adapter 'sh' exited with status 7; it said: no", "archive"),
                     testing::Not(FaultsWith("\033")), testing::Not(FaultsWith("\n"))));
}

TEST(Process, DeathBySignalIsAFault) {
  EXPECT_THAT(running(shell("kill -KILL $$")), FaultsWith("killed by signal 9"));
}

TEST(Process, ClosingTheOutputIsNotYetSuccess) {
  EXPECT_THAT(running(shell("exec >&-; sleep 0.05; exit 3")), FaultsWith("status 3"));
  EXPECT_THAT(running(shell("exec sleep 600 >&-"), {.adapter_timeout = 200ms}),
              FaultsWith("--adapter-timeout"));
}

TEST(Process, AFloodOfErrorsIsDrainedAndOnlyItsEndKept) {
  EXPECT_EQ(output_of(shell("seq 100000 >&2; echo done; exec >&-; seq 100000 >&2")), "done\n");
  EXPECT_THAT(running(shell("seq 100000 >&2; exit 1")),
              testing::ThrowsMessage<Fault>(
                  testing::AllOf(testing::EndsWith("100000"), testing::MatchesRegex(".{1,1000}"))));
}

TEST(Process, SilenceIsAFaultEvenWithChatterOnStandardError) {
  const Settings impatient{.adapter_timeout = 50ms};
  EXPECT_THAT(running({"sleep", "600"}, impatient), FaultsWith("was silent for 0.05 s"));
  EXPECT_THAT(running(shell("yes waiting >&2"), impatient), FaultsWith("was silent"));
}

TEST(Process, OutputIsStreamed) {
  const auto source = open_command(shell("echo first; exec sleep 600"), {});
  while (!source->is_ready()) std::this_thread::sleep_for(1ms);
  EXPECT_EQ(read_some(*source), "first\n");
  EXPECT_FALSE(source->is_ready());
}

TEST(Process, InheritsNoInputAndNoDescriptor) {
  const Descriptor inheritable(::fcntl(STDERR_FILENO, F_DUPFD, 50));
  EXPECT_EQ(output_of({"readlink", "/proc/self/fd/0"}), "/dev/null\n");
  EXPECT_EQ(output_of({"ls", "/proc/self/fd"}), "0\n1\n2\n3\n");  // the last is its listing's own
}

TEST(Process, InheritsNoIgnoredOrBlockedSignal) {
  sigset_t blocked;
  sigset_t old_mask;
  ::sigemptyset(&blocked);
  ::sigaddset(&blocked, SIGUSR1);
  ::pthread_sigmask(SIG_BLOCK, &blocked, &old_mask);
  const auto old_handler = std::signal(SIGPIPE, SIG_IGN);
  const std::string masks = output_of({"grep", "^Sig[BI]", "/proc/self/status"});
  std::signal(SIGPIPE, old_handler);
  ::pthread_sigmask(SIG_SETMASK, &old_mask, nullptr);
  // Signals 32 and 33 belong to the C library.
  EXPECT_THAT(masks, testing::MatchesRegex("SigBlk:\t0+\nSigIgn:\t0+[01][08]0{7}\n"));
}

TEST(Process, TheStatusIsSeenThoughSigchldWasIgnored) {
  std::signal(SIGCHLD, SIG_IGN);
  EXPECT_THAT(running({"false"}), FaultsWith("status 1"));
}

TEST(Process, LeavingEarlyReapsItAndStopsItsGroup) {
  // The script's child holds this pipe open for as long as it lives.
  const TemporaryFolder folder;
  const std::string pipe = folder.path() + "/pipe";
  ASSERT_EQ(::mkfifo(pipe.c_str(), 0600), 0);
  const Descriptor lifeline(::open(pipe.c_str(), O_RDONLY | O_NONBLOCK));

  auto source = open_command(
      {"sh", "-c", R"(trap "" TERM; exec 3>"$0"; sleep 600 & echo $$; wait)", pipe}, {});
  const std::string id = std::to_string(std::stoi(read_some(*source)));
  source.reset();

  EXPECT_FALSE(std::filesystem::exists("/proc/" + id));
  pollfd hang_up{lifeline.number(), POLLIN};
  EXPECT_EQ(::poll(&hang_up, 1, 60'000), 1);
}

}  // namespace
}  // namespace lola
