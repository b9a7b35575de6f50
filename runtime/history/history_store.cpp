#include "history/history_store.h"

#include <algorithm>
#include <limits>
#include <random>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "history/log_recall.h"
#include "lola/archive.h"

namespace lola {
namespace {

// A limit is divided among the full segments, the growing one, and the copy that a merge makes.
constexpr uint64_t kFullSegments = 14;
constexpr uint64_t kSharesOfLimit = kFullSegments + 2;

uint64_t random_seed() {
  std::random_device entropy;
  return std::uniform_int_distribution<uint64_t>()(entropy);
}

}  // namespace

HistoryStore::HistoryStore(const Settings& settings, const StoreTuning& tuning)
    : tuning_(tuning),
      segment_size_(settings.history_limit.value_or(std::numeric_limits<uint64_t>::max()) /
                    kSharesOfLimit),
      seed_(random_seed()),
      is_kept_(settings.keeps_history),
      folder_(settings.history_directory, std::min(tuning.write_buffer, segment_size_),
              is_kept_ ? "--state" : "--history-dir"),

      recent_(std::min(tuning.recent_entries, segment_size_ / sizeof(IndexEntry) + 1)) {
  start_segment(0);
}

inline void HistoryStore::index(HistoryId history, std::string_view key, Instant instant,
                                Position position) {
  if (recent_.is_full()) spill_recent();
  recent_.add(history, {hash(history, key), instant, position});
  ++segments_.back().entries;
}

void HistoryStore::append(HistoryId history, Instant instant,
                          std::span<const std::string_view> keys, std::string_view payload) {
  Segment& segment = segments_.back();
  const Position position = segment.log->end();
  // The index goes first, so that its cache misses overlap with the writing of the record.
  for (const std::string_view key : keys) index(history, key, instant, position);
  segment.log->append(history, instant, keys, payload);
  if (segment.bytes() < segment_size_) return;
  close_segment();
  start_segment(end());
  drop_old_segments();
}

std::unique_ptr<Recall> HistoryStore::recall(HistoryId history, std::string_view key, Instant first,
                                             Instant last) const {
  const IndexQuery query{history, hash(history, key), first, last};
  std::vector<LogRecall::Source> sources;
  for (const Segment& segment : segments_) {
    for (const auto& run : segment.runs) {
      if (run->may_answer(query)) sources.push_back({.log = segment.log, .run = run});
    }
  }
  sources.push_back({.log = segments_.back().log, .positions = recent_.find(query)});
  return std::make_unique<LogRecall>(query, key, std::move(sources));
}

uint64_t HistoryStore::hash(HistoryId history, std::string_view key) const {
  // Nearby seeds give related hashes, so neighbouring Histories are first spread far apart.
  constexpr uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;
  const uint64_t seed = seed_ + static_cast<Position>(history) * kGoldenRatio;
  return XXH3_64bits_withSeed(key.data(), key.size(), seed) & tuning_.hash_mask;
}

void HistoryStore::spill_recent() {
  auto& runs = segments_.back().runs;
  runs.push_back(std::make_shared<IndexRun>(folder_, recent_.drain(), tuning_.run_budget));
  // Like carries in counting: a full set of runs of one tier becomes one run of the next.
  const size_t count = tuning_.runs_per_merge;
  while (runs.size() >= count && runs[runs.size() - count]->tier() == runs.back()->tier()) {
    merge_newest_runs(count);
  }
}

void HistoryStore::merge_newest_runs(size_t count) {
  auto& runs = segments_.back().runs;
  auto merged =
      std::make_shared<IndexRun>(folder_, std::span(runs).last(count), tuning_.run_budget);
  runs.resize(runs.size() - count);
  runs.push_back(std::move(merged));
}

void HistoryStore::close_segment() {
  if (!recent_.is_empty()) spill_recent();
  if (const size_t runs = segments_.back().runs.size(); runs > 1) merge_newest_runs(runs);
}

void HistoryStore::start_segment(Position begin) {
  segments_.push_back({std::make_shared<RecordLog>(folder_, begin, is_kept_)});
}

void HistoryStore::drop_old_segments() {
  uint64_t bytes = 0;
  for (const Segment& segment : segments_) bytes += segment.bytes();
  while (bytes > kFullSegments * segment_size_) {
    bytes -= segments_.front().bytes();
    segments_.pop_front();
  }
}

void HistoryStore::persist(Archive& archive) {
  const Int count = archive.exchange(std::ssize(segments_));
  const Position first = archive.exchange(begin());
  if (!archive.is_loading()) {
    for (const Segment& segment : segments_) segment.log->persist(archive);
    return;
  }
  segments_.clear();
  for (Int loaded = 0; loaded < count; ++loaded) {
    if (loaded > 0) close_segment();
    start_segment(loaded > 0 ? end() : first);
    segments_.back().log->persist(archive);
    index_newest_log();
  }
}

void HistoryStore::index_newest_log() {
  const RecordLog& log = *segments_.back().log;
  RecordLog::Reader reader;
  for (Position position = log.begin(); position < log.end();) {
    const LogRecord record = reader.read_in_turn(log, position);
    for (std::string_view keys = record.keys; !keys.empty();) {
      index(record.history, wire::take_text(keys), record.instant, position);
    }
    position = record.end;
  }
}

std::vector<std::string> HistoryStore::files() const {
  std::vector<std::string> names;
  for (const Segment& segment : segments_) {
    if (is_kept_ && segment.entries > 0)
      names.push_back(RecordLog::file_name(segment.log->begin()));
  }
  return names;
}

}  // namespace lola
