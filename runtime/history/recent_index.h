#pragma once

#include <span>
#include <utility>
#include <vector>

#include "history/index_entry.h"

namespace lola {

// The newest entries of the index: a hash table of fixed size whose chains lead back in time.
class RecentIndex {
 public:
  explicit RecentIndex(size_t capacity);

  bool is_empty() const { return nodes_.empty(); }
  bool is_full() const { return nodes_.size() == capacity_; }

  void add(HistoryId history, const IndexEntry& entry) {
    const auto added = static_cast<Link>(nodes_.size());
    const Link previous = std::exchange(heads_[bucket_of(entry.hash)], added);
    const bool is_close = previous / kLeapLength == added / kLeapLength;
    nodes_.emplace_back(entry, history, previous, is_close ? nodes_[previous].leap : previous);
  }

  // The positions of the entries that match, oldest first.
  std::vector<Position> find(const IndexQuery& query) const;

  // Empties the table and returns its entries in order. They last until the next call.
  std::span<const IndexEntry> drain();

 private:
  using Link = uint32_t;
  static constexpr Link kNone = ~Link{0};
  static constexpr Link kLeapLength = 128;

  struct Node {
    IndexEntry entry;
    HistoryId history;
    Link previous;
    Link leap;  // further along the chain: the first node in an earlier block of kLeapLength
  };

  // The top bits, so that the buckets are in the order of their entries.
  size_t bucket_of(uint64_t hash) const { return hash >> bucket_shift_; }

  void distribute();
  void sort_buckets();

  size_t capacity_;
  std::vector<Link> heads_;
  int bucket_shift_;
  std::vector<Node> nodes_;
  std::vector<IndexEntry> sorted_;
};

}  // namespace lola
