#include <fcntl.h>
#include <gmock/gmock.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <fstream>

#include "lola/fault.h"
#include "traces/monitor_process.h"

namespace lola::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::StartsWith;

struct Row {
  Int sum = 0;
  bool is_odd = false;
};

// Adds up its input, and raises an alert at 7, a fault at 13 and std::bad_alloc at 14. Like a
// monitor that looks ahead, it gives a row only with the next event, or when told that none is at
// hand.
class Summing : public Monitor {
 public:
  void consume(const void* events, size_t count, Sink& sink) override {
    for (const Int x : std::span(static_cast<const Int*>(events), count)) {
      idle(sink);
      ++instant_;
      if (x == 13) throw Fault("unlucky", "spec.lola:1:2");
      if (x == 14) throw std::bad_alloc();
      pending_ = x;
    }
  }

  void idle(Sink& sink) override {
    if (!pending_) return;
    const Int x = *std::exchange(pending_, std::nullopt);
    if (x == 7) sink.alert(instant_, String("seven\n"));
    if (x == 0 && instant_ > 1) return sink.repeat_row();
    row_ = {row_.sum + x, (row_.sum + x) % 2 != 0};
    sink.row(&row_);
  }

  void finish(Sink& sink) override { idle(sink); }

  void persist(Archive& archive) override {
    archive.number(instant_);
    archive.number(row_.sum);
    if (archive.exchange(pending_.has_value()) != 0)
      pending_ = archive.exchange(pending_.value_or(0));
  }

 private:
  Instant instant_ = 0;
  std::optional<Int> pending_;
  Row row_;
};

struct SumProgram : Program {
  static constexpr Input kInputs[] = {{"x", {&kIntShape, 0}}};
  static constexpr Field kOutputs[] = {{"sum", {&kIntShape, offsetof(Row, sum)}},
                                       {"odd", {&kBoolShape, offsetof(Row, is_odd)}}};

  SumProgram() {
    event = kEventType<Int>;
    inputs = kInputs;
    outputs = kOutputs;
  }
  std::unique_ptr<Monitor> start(Context& /*context*/) const override {
    return std::make_unique<Summing>();
  }
};

using Arguments = std::vector<std::string>;

// Each test has a working folder of its own.
class RunMain : public ::testing::Test {
 protected:
  void SetUp() override {
    ASSERT_NE(::mkdtemp(folder_.data()), nullptr);
    std::filesystem::current_path(folder_);
  }
  void TearDown() override {
    std::filesystem::current_path(previous_);
    std::filesystem::remove_all(folder_);
  }

  static void append(const std::string& path, std::string_view text) {
    std::ofstream(path, std::ios::app) << text;
  }

  Outcome run(std::string_view trace, Arguments arguments = {}, void (*prepare)() = nullptr) {
    std::ofstream("t") << trace;
    arguments.insert(arguments.begin(), "t");
    return MonitorProcess(program_, arguments, prepare).finish();
  }

  // Prints just the sums, under the line "sum".
  static Arguments sums(Arguments arguments = {}) {
    arguments.insert(arguments.begin(), {"--only", "sum", "--output-format", "csv"});
    return arguments;
  }

  SumProgram program_;

 private:
  std::filesystem::path previous_ = std::filesystem::current_path();
  std::string folder_ = std::filesystem::temp_directory_path() / "lola-io-XXXXXX";
};

TEST_F(RunMain, PrintsARowPerEvent) {
  EXPECT_EQ(run("x\n2\n0\n"),
            (Outcome{0, "{\"sum\":2,\"odd\":false}\n{\"sum\":2,\"odd\":false}\n", ""}));
}

TEST_F(RunMain, SelectsRows) {
  const std::string trace = "x\n1\n0\n2\n7\n";
  const std::string alert = "trigger at instant 4: seven\\n\n";
  EXPECT_EQ(run(trace, sums()), (Outcome{1, "sum\n1\n1\n3\n10\n", alert}));
  EXPECT_EQ(run(trace, sums({"--last"})), (Outcome{1, "sum\n10\n", alert}));
  EXPECT_EQ(run(trace, sums({"--quiet"})), (Outcome{1, "", alert}));
  EXPECT_EQ(run(trace, {"--changes", "--only=odd"}),
            (Outcome{1, "{\"odd\":true}\n{\"odd\":false}\n", alert}));
  program_.outputs = {};
  EXPECT_EQ(run(trace), (Outcome{1, "", alert}));
}

TEST_F(RunMain, KeepsAlertsInOrderWithRowsInOneFile) {
  EXPECT_EQ(run("x\n1\n7\n", sums(), [] { ::dup2(STDOUT_FILENO, STDERR_FILENO); }).rows,
            "sum\n1\ntrigger at instant 2: seven\\n\n8\n");
}

TEST_F(RunMain, PrintsDecidedRowsBeforeFailing) {
  EXPECT_EQ(run("x\n1\n2.5\n", sums()),
            (Outcome{2, "sum\n1\n", "t:3: field \"x\": expected Int, found \"2.5\"\n"}));
  EXPECT_EQ(run("x\n1\n13\n", sums({"--last"})),
            (Outcome{3, "sum\n1\n", "spec.lola:1:2: fault: unlucky\n"}));
  EXPECT_EQ(run("x\n1\n14\n", sums()), (Outcome{3, "sum\n1\n", "fault: out of memory\n"}));
}

TEST_F(RunMain, SkipsAndCountsBadLines) {
  const Outcome outcome = run("x\n1\nno\n2,2\n2\n", sums({"--on-bad-input", "skip", "--stats"}));
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.rows, "sum\n1\n3\n");
  EXPECT_THAT(outcome.messages,
              AllOf(StartsWith("warning: t:3: "), HasSubstr("skipped 2 bad lines\nevents: 2,")));
}

TEST_F(RunMain, SkippingEveryLineIsNoSuccess) {
  const Outcome outcome = run("x\nno\n", sums({"--on-bad-input", "skip"}));
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.messages, HasSubstr("every line was skipped"));
  EXPECT_EQ(run("x\n", sums({"--on-bad-input", "skip"})).status, 0);
}

TEST_F(RunMain, RefusesBadFlags) {
  const std::pair<Arguments, std::string> cases[] = {
      {{"--only", "summ"}, "the nearest is \"sum\""},
      {{"--format", "xml"}, "expected json or csv"},
      {{"--last", "--quiet"}, "excludes"},
      {{"--history-limit", "3X"}, "expected a size"},
      {{"--adapter-timeout", "0"}, "seconds"},
      {{"--encoding", "none"}, "unknown encoding"},
      {{"--past-command"}, "needs a program"},
      {{"--past", "nowhere"}, "nowhere: cannot open the trace"},
  };
  for (const auto& [arguments, message] : cases) {
    const Outcome outcome = run("x\n1\n", arguments);
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.messages, HasSubstr(message));
  }
  EXPECT_THAT(run("", {"--help"}).rows, HasSubstr("x :: Int"));
}

TEST_F(RunMain, KeepsOrderAcrossThreads) {
  std::string trace = "x\n";
  std::string rows = "sum\n";
  for (Int i = 0, sum = 0; i < 400'000; ++i) {
    trace += std::to_string(i % 7) + '\n';
    rows += std::to_string(sum += i % 7) + '\n';
  }
  const Outcome outcome = run(trace + "bad\n", sums());
  EXPECT_TRUE(outcome.rows == rows);
  EXPECT_THAT(outcome.messages, StartsWith("t:400002: "));
}

TEST_F(RunMain, GivesALiveRowAtOnceEvenAfterABurst) {
  MonitorProcess monitor(program_, {"--changes", "--only", "sum"});
  monitor.send("x\n0\n");
  EXPECT_EQ(monitor.receive_row(), "{\"sum\":0}");
  std::string burst;
  for (int i = 0; i < 400'000; ++i) burst += "0\n";
  for (const std::string sum : {"1", "2", "3"}) {
    monitor.send(burst + "1\n0");
    EXPECT_EQ(monitor.receive_row(), "{\"sum\":" + sum + "}");
  }
  EXPECT_EQ(monitor.finish(), (Outcome{0, "", ""}));
}

TEST_F(RunMain, AClosedPipeIsQuietAndAFailedWriteIsAFault) {
  MonitorProcess monitor(program_, {"-"});
  monitor.close_rows();
  monitor.send("x\n1\n");
  EXPECT_EQ(monitor.wait(), (Outcome{0, "", ""}));

  const Outcome full =
      run("x\n1\n", {}, [] { ::dup2(::open("/dev/full", O_WRONLY), STDOUT_FILENO); });
  EXPECT_EQ(full.status, 3);
  EXPECT_THAT(full.messages, HasSubstr("cannot write the rows"));
}

TEST_F(RunMain, DiesOfASignalThatCutsTheTraceShort) {
  MonitorProcess monitor(program_, {});
  monitor.send("x\n1\n");
  monitor.receive_row();
  monitor.signal(SIGTERM);
  EXPECT_EQ(monitor.wait(), (Outcome{-SIGTERM, "", ""}));
}

TEST_F(RunMain, JoinsThePastToTheTrace) {
  append("past", "{\"n\":1,\"x\":1}\n{\"n\":2,\"x\":2}\n");
  const Outcome joined{0, "sum\n1\n3\n6\n", ""};
  EXPECT_EQ(run("x\n3\n", sums({"--past", "past"})), joined);
  EXPECT_EQ(run("n,x\n1,1\n2,2\n3,3\n",
                sums({"--past-command", "cat", "-u", "past", ";", "--sequence", "n"})),
            joined);
  EXPECT_EQ(run("x\n3\n", sums({"--past-command", "false"})).status, 3);
}

TEST_F(RunMain, ReportsAGapOrARepeat) {
  append("past", "n,x\n1,1\n");
  const std::string gap = "t:2: field \"n\": gap in the sequence: expected 2, found 4\n";
  EXPECT_EQ(run("n,x\n4,2\n", sums({"--past=past", "--sequence=n"})),
            (Outcome{2, "sum\n1\n", gap}));
  EXPECT_EQ(run("n,x\n4,2\n", sums({"--past=past", "--sequence=n", "--on-bad-input=skip"})),
            (Outcome{0, "sum\n1\n3\n", "warning: " + gap}));
  EXPECT_EQ(run("x\n1\n2\n1\n", sums({"--sequence=x"})),
            (Outcome{2, "sum\n1\n3\n", "t:4: field \"x\": out of sequence: 1 follows 2\n"}));
}

TEST_F(RunMain, FollowsAFileThroughRotationAndTruncation) {
  append("log", "x\n1\n2");
  MonitorProcess monitor(program_, sums({"--follow", "log"}));
  EXPECT_EQ(monitor.receive_row(), "sum");
  EXPECT_EQ(monitor.receive_row(), "1");
  append("log", "0\n");
  EXPECT_EQ(monitor.receive_row(), "21");

  std::filesystem::rename("log", "log.1");
  append("log", "");
  append("log.1", "100\n");
  append("log", "y,x\n0,1000\n");
  EXPECT_EQ(monitor.receive_row(), "121");
  EXPECT_EQ(monitor.receive_row(), "1121");

  std::ofstream("log") << "x,longer\n10000,0\n5";
  EXPECT_EQ(monitor.receive_row(), "11121");
  monitor.signal(SIGTERM);
  const std::string warning =
      "warning: log: it was truncated, and no copy is beside it; anything that followed its 1 "
      "event is lost\n";
  EXPECT_EQ(monitor.wait(), (Outcome{0, "", warning}));
}

int descend(int depth) {
  volatile char frame[1024] = {1};
  return depth == 0 ? 0 : descend(depth - 1) + frame[0];
}

TEST(DeepStack, IsDeepReentrantAndPassesExceptionsOn) {
  const auto outer = [](void*) {
    return on_deep_stack([](void*) { return descend(50'000); }, nullptr);
  };
  EXPECT_THROW(on_deep_stack([](void*) -> int { throw Fault("deep"); }, nullptr), Fault);
  EXPECT_EQ(on_deep_stack(outer, nullptr), 50'000);
}

}  // namespace
}  // namespace lola::testing
