// Random appends and recalls on Histories that share a store, against a std::map.

#include <map>
#include <random>
#include <set>

#include "helpers.h"
#include "history/history_store.h"
#include "lola/history.h"

namespace lola {
namespace {

using Records = std::vector<std::pair<Instant, std::string>>;

// A History and what it should hold. One without keys files everything under "".
struct Subject {
  struct Record {
    std::set<std::string> keys;
    std::string payload;
    Position position;
  };

  Records expected(const std::string& key, Instant first, Instant last) const {
    Records found;
    for (auto at = records.lower_bound(first); at != records.end() && at->first <= last; ++at) {
      if (at->second.keys.contains(key)) found.emplace_back(at->first, at->second.payload);
    }
    return found;
  }

  // Whether the range meets the span of the records that lie before `begin`.
  bool has_lost(Position begin, Instant first, Instant last) const {
    const auto at = records.lower_bound(first);
    return first <= last && at != records.end() && at->second.position < begin &&
           records.begin()->first <= last;
  }

  bool is_keyed = false;
  Instant now = 0;
  History history;
  std::map<Instant, Record> records;
};

class HistoryModel : public testing::TestWithParam<int> {
 protected:
  HistoryModel() : random_(GetParam()), context_({.history_limit = random_limit()}) {
    // With few bits left, hashes collide all the time, within a History and across them.
    const uint64_t hash_mask = choose<uint64_t>({~uint64_t{0}, 0xf00000000000000f, 3, 0});
    const StoreTuning tuning{
        .recent_entries = choose<size_t>({1, 7, 64, 1000}),
        .runs_per_merge = choose<size_t>({2, 3, 8}),
        .run_budget = {choose<size_t>({1, 5, 1024}), choose<size_t>({0, 64, 4096})},
        .write_buffer = choose<size_t>({1, 100, 5000}),
        .hash_mask = hash_mask};
    context_.history = std::make_unique<HistoryStore>(context_.settings(), tuning);
    subjects_.resize(choose<size_t>({1, 3, 20}));
    for (Subject& subject : subjects_) subject.is_keyed = below(3) != 0;
  }

  void step() {
    Subject& subject = subjects_[below(subjects_.size())];
    const uint64_t choice = below(2000);
    if (choice == 0) {
      subject = {.is_keyed = below(2) == 0};
    } else if (choice < 50) {
      open_recall(subject);
    } else if (choice < 150 && !open_.empty()) {
      continue_recall(below(open_.size()), below(200));
    } else {
      append(subject);
    }
  }

  void finish_recalls() {
    while (!open_.empty()) continue_recall(0, SIZE_MAX);
  }

 private:
  struct OpenRecall {
    std::unique_ptr<Recall> recall;
    Records expected;
    size_t returned = 0;
  };

  uint64_t below(uint64_t bound) { return random_() % bound; }

  template <class T>
  T choose(std::initializer_list<T> options) {
    return options.begin()[below(options.size())];
  }

  std::optional<uint64_t> random_limit() {
    return choose<std::optional<uint64_t>>({std::nullopt, std::nullopt, 3000, 100'000});
  }

  std::string random_key() { return std::to_string(below(choose<uint64_t>({2, 30, 1000}))); }

  void append(Subject& subject) {
    subject.now += choose<Instant>({1, 1, 1, 40});
    const size_t padding = below(50) == 0 ? below(6000) : below(10);
    const std::string payload = std::to_string(below(1000)) + std::string(padding, '\0');
    const Position position = history_of(context_).end();
    std::vector<std::string> keys(subject.is_keyed ? below(4) : 1);
    if (subject.is_keyed) {
      for (std::string& key : keys) key = random_key();
      const std::vector<std::string_view> views(keys.begin(), keys.end());
      subject.history.append(context_, subject.now, views, payload);
    } else {
      subject.history.append(context_, subject.now, payload);
    }
    if (!keys.empty())
      subject.records[subject.now] = {{keys.begin(), keys.end()}, payload, position};
  }

  void open_recall(Subject& subject) {
    const auto back = static_cast<Instant>(below(choose<Instant>({100, subject.now + 1})));
    const Instant first = below(4) == 0 ? 1 : subject.now - back;
    const Instant last = first + choose<Instant>({-1, 0, 300, subject.now});
    const std::string key = subject.is_keyed ? random_key() : "";
    const auto recall = [&] {
      return subject.is_keyed ? subject.history.recall(context_, key, first, last)
                              : subject.history.recall(context_, first, last);
    };
    if (subject.has_lost(history_of(context_).begin(), first, last)) {
      EXPECT_THROW(recall(), Fault);
    } else {
      open_.push_back({recall(), subject.expected(key, first, last)});
    }
  }

  void continue_recall(size_t index, size_t count) {
    auto& [recall, expected, returned] = open_[index];
    for (; count > 0 && returned < expected.size(); --count) {
      const auto& [instant, payload] = expected[returned++];
      const auto record = recall->next();
      ASSERT_TRUE(record);
      ASSERT_EQ(record->instant, instant);
      ASSERT_EQ(record->payload, payload);
    }
    if (returned < expected.size()) return;
    EXPECT_FALSE(recall->next());
    open_.erase(open_.begin() + index);
  }

  std::mt19937_64 random_;
  Context context_;
  std::vector<Subject> subjects_;
  std::vector<OpenRecall> open_;
};

TEST_P(HistoryModel, Agrees) {
  for (int steps = 0; steps < 4000 && !HasFailure(); ++steps) step();
  finish_recalls();
}

INSTANTIATE_TEST_SUITE_P(Seeds, HistoryModel, testing::Range(0, 48));

}  // namespace
}  // namespace lola
