#include "past/history_store.h"

#include <algorithm>
#include <limits>
#include <random>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "past/log_recall.h"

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
      folder_(settings.history_directory, std::min(tuning.write_buffer, segment_size_)),
      segments_{{std::make_shared<RecordLog>(folder_, 0)}},
      recent_(std::min(tuning.recent_entries, segment_size_ / sizeof(IndexEntry) + 1)) {}

void HistoryStore::append(HistoryId history, Instant instant,
                          std::span<const std::string_view> keys, std::string_view payload) {
  Segment& segment = segments_.back();
  const Position position = segment.log->end();
  // The index goes first, so that its cache misses overlap with the writing of the record.
  for (const std::string_view key : keys) {
    if (recent_.is_full()) spill_recent();
    recent_.add(history, {hash(history, key), instant, position});
  }
  segment.log->append(history, instant, keys, payload);
  segment.entries += keys.size();
  if (segment.bytes() >= segment_size_) start_segment();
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

void HistoryStore::start_segment() {
  spill_recent();
  if (const size_t runs = segments_.back().runs.size(); runs > 1) merge_newest_runs(runs);
  segments_.push_back({std::make_shared<RecordLog>(folder_, end())});
  drop_old_segments();
}

void HistoryStore::drop_old_segments() {
  uint64_t bytes = 0;
  for (const Segment& segment : segments_) bytes += segment.bytes();
  while (bytes > kFullSegments * segment_size_) {
    bytes -= segments_.front().bytes();
    segments_.pop_front();
  }
}

}  // namespace lola
