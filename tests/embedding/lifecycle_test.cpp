#include <gmock/gmock.h>

#include <fstream>
#include <future>
#include <random>
#include <sstream>

#include "sessions.h"
#include "shapes.h"

namespace sessions {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::PrintToString;
using testing::ThrowsMessage;
using Log = std::vector<std::string>;

std::vector<Input> random_trace(size_t length) {
  std::mt19937 random(1);
  std::vector<Input> trace(length);
  for (Input& event : trace) {
    event.user = "user" + std::to_string(random() % 8);
    event.amount = static_cast<int64_t>(random() % (random() % 8 == 0 ? 2000 : 8));
  }
  return trace;
}

Monitor logging_to(Log& log) {
  Monitor monitor;
  monitor.on_row = [&](lola::Instant instant, const Output& row) {
    log.push_back(
        PrintToString(std::tuple(instant, row.users, row.known, row.totals, row.repeated)));
  };
  monitor.on_alert = [&](lola::Instant instant, std::string_view message) {
    log.push_back(std::to_string(instant) + ": " + std::string(message));
  };
  return monitor;
}

void feed(Monitor& monitor, std::span<const Input> events) {
  for (const Input& event : events) monitor.push(event);
}

Log log_of(std::span<const Input> trace) {
  Log log;
  Monitor monitor = logging_to(log);
  feed(monitor, trace);
  monitor.finish();
  return log;
}

TEST(Monitor, GivesAlertsAndRowsInOrder) {
  EXPECT_THAT(
      log_of({{{"user5", 5}, {"user5", 1000}, {"root", 0}, {"root", 0}}}),
      ElementsAre("(1, 3, true, {}, true)", "2: user5 has spent a thousand or more in one go",
                  "(2, 3, true, { (\"user5\", 1005) }, false)",
                  "(3, 3, true, { (\"user5\", 1005) }, false)",
                  "(4, 3, true, { (\"user5\", 1005) }, false)"));
}

TEST(Monitor, FlushDeliversOnlyWhatIsDecided) {
  Log log;
  Monitor monitor = logging_to(log);
  monitor.push({"a", 0});
  EXPECT_EQ(log.size(), 0);
  monitor.flush();
  EXPECT_EQ(log.size(), 1);
  monitor.push({"a", 1});
  monitor.flush();
  EXPECT_EQ(log.size(), 1);
}

TEST(Monitor, ACallbackSetLateGetsARepeatedRow) {
  shapes::Monitor monitor;
  monitor.push({.gauge_cellar = 4});
  int64_t seen = 0;
  monitor.on_row = [&](lola::Instant /*instant*/, const shapes::Output& row) { seen = row.cellar; };
  monitor.push({.gauge_cellar = 4});
  EXPECT_EQ(seen, 4);
}

TEST(Monitor, ResetStartsANewTrace) {
  const std::vector<Input> trace = random_trace(50);
  Log log;
  Monitor monitor = logging_to(log);
  feed(monitor, trace);
  monitor.finish();
  EXPECT_THAT([&] { monitor.push({}); }, ThrowsMessage<std::logic_error>(HasSubstr("finished")));
  log.clear();
  monitor.reset();
  feed(monitor, trace);
  monitor.finish();
  EXPECT_EQ(log, log_of(trace));
}

TEST(Monitor, AFieldKeptForTheHistoryIsOptional) {
  Monitor monitor;
  std::string note;
  monitor.on_row = [&](lola::Instant /*instant*/, const Output& row) { note = row.note; };
  monitor.push({.user = "a", .remark = "kept"});
  monitor.push({.user = "recall"});
  monitor.flush();
  EXPECT_EQ(note, "kept");
  monitor.push({.user = "recall"});
  EXPECT_THAT([&] { monitor.finish(); }, ThrowsMessage<lola::Fault>(HasSubstr("remark")));
}

TEST(Monitor, AFaultStopsItUntilItIsRestored) {
  Monitor monitor;
  monitor.push({"a", 1});
  const std::string saved = monitor.save();
  try {
    monitor.push({"a", -1});
    monitor.finish();
    FAIL();
  } catch (const lola::Fault& fault) {
    EXPECT_THAT(fault.describe(),
                testing::ContainsRegex("sessions.lola:.*: fault at instant 2: division by zero"));
  }
  EXPECT_THROW(monitor.push({}), std::logic_error);
  EXPECT_THROW(monitor.save(), std::logic_error);
  monitor.restore(saved);
  monitor.push({"a", 1});
  EXPECT_EQ(monitor.events(), 2);
}

TEST(Monitor, ACallbackCannotUseIt) {
  Monitor monitor;
  monitor.on_row = [&](lola::Instant /*instant*/, const Output& /*row*/) { monitor.reset(); };
  monitor.push({});
  EXPECT_THAT([&] { monitor.finish(); }, ThrowsMessage<std::logic_error>(HasSubstr("callback")));
}

TEST(Monitor, DeepRecursionRunsOnADeepStack) {
  const auto deepest = [](void* /*state*/) {
    Monitor monitor;
    int64_t depth = 0;
    monitor.on_row = [&](lola::Instant /*instant*/, const Output& row) { depth = row.deep; };
    monitor.push({"deep", 99'999});
    monitor.finish();
    return static_cast<int>(depth);
  };
  EXPECT_EQ(lola::on_deep_stack(deepest, nullptr), 99'999);
}

TEST(Saving, AnotherObjectGoesOnFromAnyEvent) {
  const std::vector<Input> trace = random_trace(60);
  const Log expected = log_of(trace);
  for (size_t cut = 0; cut <= trace.size(); ++cut) {
    Log log;
    Monitor first = logging_to(log), second = logging_to(log);
    feed(first, std::span(trace).first(cut));
    second.restore(first.save());
    EXPECT_EQ(second.events(), cut);
    feed(second, std::span(trace).subspan(cut));
    second.finish();
    ASSERT_EQ(log, expected) << "cut after " << cut;
  }
}

TEST(Saving, AFailedRestoreChangesNothing) {
  const std::vector<Input> trace = random_trace(40);
  Log log;
  Monitor monitor = logging_to(log);
  feed(monitor, std::span(trace).first(10));
  const std::string saved = monitor.save();
  feed(monitor, std::span(trace).subspan(10, 10));

  for (size_t at = 0; at < saved.size(); ++at) {
    std::string damaged = saved;
    damaged[at] ^= 1;
    EXPECT_THROW(monitor.restore(damaged), lola::BadState);
    EXPECT_THROW(monitor.restore(saved.substr(0, at)), lola::BadState);
  }
  EXPECT_THAT([&] { monitor.restore(shapes::Monitor().save()); },
              ThrowsMessage<lola::BadState>(HasSubstr("a different specification")));
  EXPECT_THAT([&] { monitor.restore("lola embedded state 99\n"); },
              ThrowsMessage<lola::BadState>(HasSubstr("format version 99")));

  feed(monitor, std::span(trace).subspan(20));
  monitor.finish();
  EXPECT_EQ(log, log_of(trace));
}

TEST(Isolation, TwoObjectsRunOnTwoThreads) {
  const std::vector<Input> trace = random_trace(10'000);
  const Log expected = log_of(trace);
  std::future<Log> other = std::async(std::launch::async, [&] { return log_of(trace); });
  EXPECT_EQ(log_of(trace), expected);
  EXPECT_EQ(other.get(), expected);
}

// Made and fed before main, and before the runtime's objects in the order of linking.
Monitor early_monitor = [] {
  Monitor monitor;
  feed(monitor, {{{"a", 1}, {"b", 1}}});
  return monitor;
}();

TEST(Isolation, AStaticObjectFindsWhatItStoredBeforeMain) {
  int64_t users = 0;
  early_monitor.on_row = [&](lola::Instant /*instant*/, const Output& row) { users = row.users; };
  feed(early_monitor, {{{"root", 1}, {"admin", 1}, {"a", 1}, {"b", 1}}});
  early_monitor.finish();
  EXPECT_EQ(users, 4);
}

// Each fixture was saved after the first 200 events.
TEST(Embedded, RestoresEveryReleasedFormat) {
  const std::vector<Input> trace = random_trace(300);
  const Log whole = log_of(trace);
  for (const char* format : {"format-1", "format-2"}) {
    std::ostringstream saved;
    saved << std::ifstream(std::string(STATE_FIXTURES "/") + format + "/sessions.saved").rdbuf();
    Log log;
    Monitor monitor = logging_to(log);
    monitor.restore(saved.str());
    feed(monitor, std::span(trace).subspan(200));
    monitor.finish();
    ASSERT_GE(log.size(), 100);
    EXPECT_EQ(log, Log(whole.end() - std::ssize(log), whole.end())) << format;
  }
}

}  // namespace
}  // namespace sessions
