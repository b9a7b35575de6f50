#include "history/recent_index.h"

#include <algorithm>
#include <bit>
#include <numeric>

namespace lola {

RecentIndex::RecentIndex(size_t capacity)
    : capacity_(capacity),
      heads_(2 * std::bit_ceil(capacity), kNone),
      bucket_shift_(64 - std::countr_zero(heads_.size())) {
  nodes_.reserve(capacity);
}

std::vector<Position> RecentIndex::find(const IndexQuery& query) const {
  // Instants are ordered only within one History, and a chain may hold several.
  const auto is_too_old = [&](const Node& node) {
    return node.history == query.history && node.entry.instant < query.first;
  };
  const auto is_too_new = [&](const Node& node) {
    return node.history == query.history && node.entry.instant > query.last;
  };

  std::vector<Position> found;
  Link link = heads_[bucket_of(query.hash)];
  while (link != kNone && !is_too_old(nodes_[link])) {
    const Node& node = nodes_[link];
    if (query.matches(node.entry)) found.push_back(node.entry.position);
    link = node.leap != kNone && is_too_new(nodes_[node.leap]) ? node.leap : node.previous;
  }
  std::reverse(found.begin(), found.end());
  return found;
}

std::span<const IndexEntry> RecentIndex::drain() {
  distribute();
  sort_buckets();
  nodes_.clear();
  std::fill(heads_.begin(), heads_.end(), kNone);
  return sorted_;
}

// A stable counting sort by bucket. It leaves the end of each bucket in `heads_`.
void RecentIndex::distribute() {
  std::fill(heads_.begin(), heads_.end(), 0);
  for (const Node& node : nodes_) ++heads_[bucket_of(node.entry.hash)];
  std::exclusive_scan(heads_.begin(), heads_.end(), heads_.begin(), Link{0});
  sorted_.resize(nodes_.size());
  for (const Node& node : nodes_) sorted_[heads_[bucket_of(node.entry.hash)]++] = node.entry;
}

// Most buckets hold one key, and so are in order already.
void RecentIndex::sort_buckets() {
  auto next = sorted_.begin();
  while ((next = std::is_sorted_until(next, sorted_.end())) != sorted_.end()) {
    const size_t bucket = bucket_of(next->hash);
    next = sorted_.begin() + heads_[bucket];
    std::sort(sorted_.begin() + (bucket == 0 ? 0 : heads_[bucket - 1]), next);
  }
}

}  // namespace lola
