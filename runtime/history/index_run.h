#pragma once

#include <algorithm>
#include <limits>
#include <memory>
#include <span>
#include <vector>

#include "history/hash_filter.h"
#include "history/index_entry.h"
#include "history/scratch_file.h"

namespace lola {

// What a run may keep in memory, whatever its length, to spare reads.
struct RunBudget {
  size_t fences = 1024;
  size_t filter_bytes = size_t{256} << 10;
};

// Index entries on disk, in order, never changed.
class IndexRun {
 public:
  // `entries` are in order, and there is at least one.
  IndexRun(ScratchFolder& folder, std::span<const IndexEntry> entries, const RunBudget& budget);
  // The entries of all of `parts`.
  IndexRun(ScratchFolder& folder, std::span<const std::shared_ptr<const IndexRun>> parts,
           const RunBudget& budget);

  uint64_t size() const { return file_.size() / sizeof(IndexEntry); }

  // How many merges its entries have been through.
  int tier() const { return tier_; }

  // False if it is known, without reading, that nothing here belongs to the query's answer.
  bool may_answer(const IndexQuery& query) const;

  // Reads on through the entries that match a query.
  class Cursor {
   public:
    Cursor(const IndexRun& run, const IndexQuery& query) : run_(run), query_(query) {}

    // Appends the positions of some more entries, perhaps none. False once no more can follow.
    bool advance(std::vector<Position>& positions);

   private:
    const IndexRun& run_;
    IndexQuery query_;
    uint64_t next_ = 0;
    size_t batch_size_ = 0;  // 0 before the first search
  };

 private:
  class Reader;

  struct Extent {
    Instant first = std::numeric_limits<Instant>::max();
    Instant last = std::numeric_limits<Instant>::min();
    Position newest = 0;

    void include(const Extent& other) {
      first = std::min(first, other.first);
      last = std::max(last, other.last);
      newest = std::max(newest, other.newest);
    }
  };

  void prepare(uint64_t entries, const RunBudget& budget);
  void write(std::span<const IndexEntry> entries);
  std::span<IndexEntry> read(uint64_t index, std::span<IndexEntry> into) const;
  std::span<IndexEntry> seek(const IndexEntry& target, std::span<IndexEntry> window,
                             uint64_t& window_end) const;

  ScratchFile file_;
  int tier_ = 0;
  Extent extent_;
  HashFilter filter_;
  std::vector<IndexEntry> fences_;  // every `fence_stride_`th entry, from the first
  uint64_t fence_stride_ = 0;
};

}  // namespace lola
