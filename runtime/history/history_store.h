#pragma once

#include <atomic>
#include <deque>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "history/index_run.h"
#include "history/recent_index.h"
#include "history/record_log.h"
#include "history/scratch_file.h"
#include "lola/history.h"

namespace lola {

// Tests change these to reach every path with few events.
struct StoreTuning {
  size_t recent_entries = size_t{1} << 15;
  size_t runs_per_merge = 8;
  RunBudget run_budget;
  size_t write_buffer = size_t{64} << 10;
  uint64_t hash_mask = ~uint64_t{0};
};

// The records of every History of one Context: an append-only log, and an index from keys into it
// that is a log-structured merge tree. docs/history.md has the design and the reasons for it.
class HistoryStore {
 public:
  explicit HistoryStore(const Settings& settings, const StoreTuning& tuning = {});

  // Once it is shared among threads, each use of the store or of a Recall must hold `lock()`.
  void share() { is_shared_ = true; }
  std::unique_lock<std::mutex> lock() {
    return is_shared_ ? std::unique_lock(mutex_) : std::unique_lock<std::mutex>();
  }

  // Records before `begin` have been dropped, and the next one goes to `end`.
  Position begin() const { return segments_.front().log->begin(); }
  Position end() const { return segments_.back().log->end(); }
  // Records are dropped by segments, and this is where the newest begins.
  Position segment_begin() const { return segments_.back().log->begin(); }

  void append(HistoryId history, Instant instant, std::span<const std::string_view> keys,
              std::string_view payload);

  // Those of the records asked for that have not been dropped.
  std::unique_ptr<Recall> recall(HistoryId history, std::string_view key, Instant first,
                                 Instant last) const;

  // Only the log is saved. Loading reads it through and indexes it anew.
  void persist(Archive& archive);
  // The names of the log's files, if it is kept.
  std::vector<std::string> files() const;

  const ScratchFolder::Traffic& traffic() const { return folder_.traffic(); }

 private:
  // A stretch of the log and its index. Without a limit on the size there is only one.
  struct Segment {
    std::shared_ptr<RecordLog> log;
    std::vector<std::shared_ptr<const IndexRun>> runs;  // oldest first
    uint64_t entries = 0;

    uint64_t bytes() const { return log->end() - log->begin() + entries * sizeof(IndexEntry); }
  };

  uint64_t hash(HistoryId history, std::string_view key) const;
  void index(HistoryId history, std::string_view key, Instant instant, Position position);
  void index_newest_log();
  void spill_recent();
  void merge_newest_runs(size_t count);
  void close_segment();
  void start_segment(Position begin);
  void drop_old_segments();

  StoreTuning tuning_;
  uint64_t segment_size_;
  uint64_t seed_;
  bool is_kept_;
  std::atomic<bool> is_shared_ = false;
  std::mutex mutex_;
  ScratchFolder folder_;
  std::deque<Segment> segments_;
  RecentIndex recent_;  // of the newest segment
};

}  // namespace lola
