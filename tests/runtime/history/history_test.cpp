#include "lola/history.h"

#include <sys/resource.h>

#include <csignal>
#include <limits>

#include "helpers.h"
#include "history/history_store.h"

namespace lola {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;
using testing::SizeIs;

constexpr Instant kForever = std::numeric_limits<Instant>::max();
constexpr StoreTuning kSmall{.recent_entries = 256,
                             .runs_per_merge = 4,
                             .run_budget = {.fences = 16, .filter_bytes = 1024},
                             .write_buffer = 1024};

std::vector<Instant> instants(const std::unique_ptr<Recall>& recall) {
  std::vector<Instant> found;
  while (const auto record = recall->next()) found.push_back(record->instant);
  return found;
}

class HistoryTest : public testing::Test {
 protected:
  void append(Instant instant, std::string_view key) {
    history.append(context, instant, {&key, 1}, "payload");
  }

  void append_unkeyed(Instant first, Instant last) {
    for (Instant instant = first; instant <= last; ++instant) {
      history.append(context, instant, std::to_string(instant));
    }
  }

  ScratchFolder::Traffic traffic_of(auto action) {
    const auto before = history_of(context).traffic();
    action();
    const auto after = history_of(context).traffic();
    return {after.reads - before.reads, after.bytes_read - before.bytes_read};
  }

  explicit HistoryTest(std::optional<uint64_t> limit = std::nullopt)
      : context({.history_directory = folder.path(), .history_limit = limit}) {
    context.history = std::make_unique<HistoryStore>(context.settings(), kSmall);
  }

  TemporaryFolder folder;
  Context context;
  History history;
};

TEST_F(HistoryTest, RangesAreInclusiveAndClipped) {
  EXPECT_THAT(instants(history.recall(context, 1, kForever)), IsEmpty());
  append_unkeyed(3, 6);
  EXPECT_THAT(instants(history.recall(context, 4, 5)), ElementsAre(4, 5));
  EXPECT_THAT(instants(history.recall(context, -kForever, kForever)), ElementsAre(3, 4, 5, 6));
  EXPECT_THAT(instants(history.recall(context, 5, 4)), IsEmpty());
}

TEST_F(HistoryTest, ARecordIsFoundOnceUnderEachOfItsKeys) {
  const std::string_view keys[] = {"a", "", "a"};
  history.append(context, 1, keys, "x");
  history.append(context, 2, {}, "y");
  append(3, "ab");
  EXPECT_THAT(instants(history.recall(context, "a", 1, 3)), ElementsAre(1));
  EXPECT_THAT(instants(history.recall(context, "", 1, 3)), ElementsAre(1));
  EXPECT_THAT(instants(history.recall(context, "b", 1, 3)), IsEmpty());
}

TEST_F(HistoryTest, MovingTakesTheRecordsAlong) {
  append_unkeyed(1, 2);
  History moved = std::exchange(history, {});
  append_unkeyed(1, 1);
  EXPECT_THAT(instants(moved.recall(context, 1, 9)), ElementsAre(1, 2));
  EXPECT_THAT(instants(history.recall(context, 1, 9)), ElementsAre(1));
}

TEST_F(HistoryTest, APayloadOutlastsLaterAppends) {
  append_unkeyed(1, 1);
  const auto recall = history.recall(context, 1, kForever);
  const auto record = recall->next();
  append_unkeyed(2, 2000);
  EXPECT_EQ(record->payload, "1");
  EXPECT_FALSE(recall->next());
}

TEST_F(HistoryTest, AKeyCostsItsOwnRecords) {
  constexpr Instant kEvents = 60'000;
  constexpr Instant kRecalls = 500;
  for (Instant instant = 1; instant <= kEvents; ++instant) append(instant, std::to_string(instant));
  const auto traffic = traffic_of([&] {
    for (Instant instant = 1; instant <= kEvents; instant += kEvents / kRecalls) {
      ASSERT_THAT(instants(history.recall(context, std::to_string(instant), 1, kForever)),
                  ElementsAre(instant));
    }
  });
  // Five runs are too long for a filter; each takes a read or two, and the record one more.
  EXPECT_LE(traffic.reads, 9 * kRecalls);
  EXPECT_LE(traffic.bytes_read, 16'000 * kRecalls);
}

TEST_F(HistoryTest, ShortRunsAreNotReadForKeysTheyLack) {
  for (Instant instant = 1; instant <= 4000; ++instant) append(instant, std::to_string(instant));
  const auto traffic = traffic_of([&] {
    for (int key = 1; key <= 1000; ++key) {
      ASSERT_THAT(instants(history.recall(context, std::to_string(-key), 1, kForever)), IsEmpty());
    }
  });
  EXPECT_LE(traffic.reads, 500);  // of 6,000 without filters
}

TEST_F(HistoryTest, ARangeCostsItsOwnRecords) {
  append_unkeyed(1, 60'000);
  for (const Instant first : {1, 16'350, 30'000, 59'901}) {
    const auto traffic = traffic_of(
        [&] { EXPECT_THAT(instants(history.recall(context, first, first + 99)), SizeIs(100)); });
    EXPECT_LE(traffic.reads, 16) << first;
    EXPECT_LE(traffic.bytes_read, 24'000) << first;
  }
}

TEST_F(HistoryTest, ALongRecallReadsInBulkAndOnlyAsFarAsItIsConsumed) {
  append_unkeyed(1, 60'000);
  const auto recall = history.recall(context, 1, kForever);
  EXPECT_LE(traffic_of([&] { EXPECT_EQ(recall->next()->instant, 1); }).reads, 2);
  EXPECT_LE(traffic_of([&] { EXPECT_THAT(instants(recall), SizeIs(59'999)); }).reads, 300);
}

TEST_F(HistoryTest, ASlidingWindowSeldomTouchesTheDisk) {
  context.history = std::make_unique<HistoryStore>(context.settings());
  append_unkeyed(1, 40'000);
  const auto traffic = traffic_of([&] {
    for (Instant now = 40'001; now <= 50'000; ++now) {
      append_unkeyed(now, now);
      ASSERT_EQ(history.recall(context, now - 99, now)->next()->instant, now - 99);
    }
  });
  EXPECT_LE(traffic.reads, 300);
}

TEST_F(HistoryTest, ItsFilesHaveNoNames) {
  append_unkeyed(1, 2000);
  EXPECT_GT(history_of(context).traffic().bytes_stored, 0);
  EXPECT_TRUE(std::filesystem::is_empty(folder.path()));
}

TEST_F(HistoryTest, AMissingFolderIsAFaultAtTheFirstRecord) {
  Context elsewhere({.history_directory = folder.path() + "/missing"});
  EXPECT_THAT(instants(history.recall(elsewhere, 1, 9)), IsEmpty());
  EXPECT_THAT([&] { history.append(elsewhere, 1, "x"); },
              FaultsWith("/missing: No such file", "--history-dir"));
}

// Makes writes fail as on a full disk.
class FileSizeLimit {
 public:
  explicit FileSizeLimit(rlim_t bytes) : old_handler_(std::signal(SIGXFSZ, SIG_IGN)) {
    ::getrlimit(RLIMIT_FSIZE, &old_limit_);
    const rlimit limit{bytes, old_limit_.rlim_max};
    ::setrlimit(RLIMIT_FSIZE, &limit);
  }
  ~FileSizeLimit() {
    ::setrlimit(RLIMIT_FSIZE, &old_limit_);
    std::signal(SIGXFSZ, old_handler_);
  }

 private:
  rlimit old_limit_{};
  sighandler_t old_handler_;
};

TEST_F(HistoryTest, AFullDiskIsAFault) {
  const auto overfill = [&] {
    const FileSizeLimit limit(10'000);
    append_unkeyed(1, 10'000);
  };
  EXPECT_THAT(overfill, FaultsWith("cannot write the history", "--history-limit"));
}

class LimitedHistoryTest : public HistoryTest {
 protected:
  static constexpr uint64_t kLimit = 200'000;
  LimitedHistoryTest() : HistoryTest(kLimit) {}
};

TEST_F(LimitedHistoryTest, StaysWithinTheLimitAndUsesMostOfIt) {
  for (Instant instant = 1; instant <= 30'000; ++instant) {
    append_unkeyed(instant, instant);
    ASSERT_LE(history_of(context).traffic().bytes_stored, kLimit);
  }
  EXPECT_GE(history_of(context).traffic().bytes_stored, kLimit * 2 / 3);
}

TEST_F(LimitedHistoryTest, OnlyWhatMayBeGoneIsAFault) {
  append_unkeyed(5, 30'000);
  EXPECT_THAT([&] { history.recall(context, 1, kForever); },
              FaultsWith("from instant 5", "--history-limit"));
  EXPECT_THAT(instants(history.recall(context, 27'001, kForever)), SizeIs(3000));
  EXPECT_THAT(instants(history.recall(context, 1, 4)), IsEmpty());
}

TEST_F(LimitedHistoryTest, AnIdleHistoryLosesItsRecordsToOthers) {
  History idle;
  idle.append(context, 1, "x");
  append_unkeyed(1, 30'000);
  History young;
  young.append(context, 1, "x");
  EXPECT_THAT(instants(young.recall(context, 1, kForever)), ElementsAre(1));
  EXPECT_THAT([&] { idle.recall(context, 1, 1); }, FaultsWith("up to instant 1"));
  idle.append(context, 2, "y");
  EXPECT_THAT([&] { idle.recall(context, 1, 2); }, FaultsWith("up to instant 1"));
  EXPECT_THAT(instants(idle.recall(context, 2, 2)), ElementsAre(2));
}

TEST_F(LimitedHistoryTest, ARecallUnderWayKeepsItsRecords) {
  append_unkeyed(1, 2000);
  const auto recall = history.recall(context, 1, kForever);
  append_unkeyed(2001, 30'000);
  EXPECT_THAT(instants(recall), SizeIs(2000));
}

TEST_F(HistoryTest, ALimitOfZeroKeepsNothing) {
  Context forgetful({.history_limit = 0});
  history.append(forgetful, 1, "x");
  EXPECT_THROW(history.recall(forgetful, 1, 1), Fault);
}

}  // namespace
}  // namespace lola
