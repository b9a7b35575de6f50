#include "history/index_run.h"

#include <algorithm>
#include <array>

namespace lola {
namespace {

// Sizes of reads, in entries.
constexpr size_t kSearchWindow = 64;
constexpr size_t kLargestBatch = 1024;
constexpr size_t kMergeBatch = 1024;

// Two guesses nearly always do. If not, a frequent key has skewed the hashes, and halving is safer.
constexpr int kInterpolatedGuesses = 2;

// The entries between which a search has yet to look.
struct Bracket {
  uint64_t begin;  // all before are below the target
  uint64_t end;    // none from here on is
  uint64_t low_hash;
  uint64_t high_hash;

  uint64_t middle() const { return begin + (end - begin) / 2; }

  uint64_t interpolate(uint64_t hash) const {
    if (low_hash == high_hash) return middle();
    const double share =
        static_cast<double>(hash - low_hash) / static_cast<double>(high_hash - low_hash);
    return begin + static_cast<uint64_t>(share * static_cast<double>(end - begin));
  }

  // Where a window starts that is centred on `guess` as far as the bracket and its `end` allow.
  uint64_t window_around(uint64_t guess, size_t length) const {
    if (end - begin < length) return begin;
    return std::clamp(guess, begin + length / 2, end + 1 - length / 2) - length / 2;
  }
};

}  // namespace

// Goes through a whole run, for a merge.
class IndexRun::Reader {
 public:
  explicit Reader(const IndexRun& run) : run_(&run), buffer_(kMergeBatch) { refill(); }

  const IndexEntry& front() const { return unread_.front(); }

  // False if that was the last entry.
  bool pop() {
    unread_ = unread_.subspan(1);
    if (unread_.empty()) refill();
    return !unread_.empty();
  }

  // Which has the least entry in front. The winner is a matter of chance, so it is picked without
  // a branch; only equal hashes take one.
  static size_t least(std::span<const Reader> readers) {
    size_t winner = 0;
    uint64_t least_hash = readers[0].front().hash;
    for (size_t i = 1; i < readers.size(); ++i) {
      const uint64_t hash = readers[i].front().hash;
      if (hash == least_hash && readers[i].front() < readers[winner].front()) winner = i;
      winner += (i - winner) * static_cast<size_t>(hash < least_hash);
      least_hash = std::min(least_hash, hash);
    }
    return winner;
  }

 private:
  void refill() {
    unread_ = run_->read(next_, buffer_);
    next_ += unread_.size();
  }

  const IndexRun* run_;
  std::vector<IndexEntry> buffer_;
  std::span<const IndexEntry> unread_;
  uint64_t next_ = 0;
};

IndexRun::IndexRun(ScratchFolder& folder, std::span<const IndexEntry> entries,
                   const RunBudget& budget)
    : file_(folder) {
  for (const IndexEntry& entry : entries) {
    extent_.include({entry.instant, entry.instant, entry.position});
  }
  prepare(entries.size(), budget);
  write(entries);
}

IndexRun::IndexRun(ScratchFolder& folder, std::span<const std::shared_ptr<const IndexRun>> parts,
                   const RunBudget& budget)
    : file_(folder), tier_(parts.front()->tier_ + 1) {
  std::vector<Reader> readers;
  readers.reserve(parts.size());
  uint64_t total = 0;
  for (const auto& part : parts) {
    readers.emplace_back(*part);
    extent_.include(part->extent_);
    total += part->size();
  }
  prepare(total, budget);

  std::vector<IndexEntry> merged(parts.size() * kMergeBatch);
  while (!readers.empty()) {
    size_t count = 0;
    while (count < merged.size() && !readers.empty()) {
      const auto least = readers.begin() + Reader::least(readers);
      merged[count++] = least->front();
      if (!least->pop()) readers.erase(least);
    }
    write({merged.data(), count});
  }
}

bool IndexRun::may_answer(const IndexQuery& query) const {
  return query.first <= extent_.last && extent_.first <= query.last &&
         static_cast<Position>(query.history) <= extent_.newest && filter_.may_hold(query.hash);
}

void IndexRun::prepare(uint64_t entries, const RunBudget& budget) {
  filter_ = HashFilter(entries, budget.filter_bytes);
  fence_stride_ =
      std::max<uint64_t>((entries + budget.fences - 1) / budget.fences, kSearchWindow / 2);
  fences_.reserve((entries + fence_stride_ - 1) / fence_stride_);
}

void IndexRun::write(std::span<const IndexEntry> entries) {
  for (size_t i = fences_.size() * fence_stride_ - size(); i < entries.size(); i += fence_stride_) {
    fences_.push_back(entries[i]);
  }
  for (const IndexEntry& entry : entries) filter_.add(entry.hash);
  file_.append(std::as_bytes(entries));
}

std::span<IndexEntry> IndexRun::read(uint64_t index, std::span<IndexEntry> into) const {
  into = into.first(std::min<uint64_t>(into.size(), size() - index));
  file_.read(index * sizeof(IndexEntry), std::as_writable_bytes(into));
  return into;
}

// Reads into `window` until it holds the first entry not below `target`, and returns its part from
// there on. Hashes are spread evenly, so the first guess between two fences is usually right.
std::span<IndexEntry> IndexRun::seek(const IndexEntry& target, std::span<IndexEntry> window,
                                     uint64_t& window_end) const {
  const size_t above = std::lower_bound(fences_.begin(), fences_.end(), target) - fences_.begin();
  Bracket bracket{.begin = above == 0 ? 0 : (above - 1) * fence_stride_ + 1,
                  .end = std::min(above * fence_stride_, size()),
                  .low_hash = above == 0 ? 0 : fences_[above - 1].hash,
                  .high_hash = above == fences_.size() ? ~uint64_t{0} : fences_[above].hash};
  for (int guesses = 0;; ++guesses) {
    const uint64_t guess =
        guesses < kInterpolatedGuesses ? bracket.interpolate(target.hash) : bracket.middle();
    const uint64_t start = bracket.window_around(guess, window.size());
    const std::span<IndexEntry> seen = read(start, window);
    window_end = start + seen.size();
    const auto found = std::lower_bound(seen.begin(), seen.end(), target);
    if (found == seen.end() && window_end < size()) {
      bracket.begin = window_end;
      bracket.low_hash = seen.back().hash;
    } else if (found == seen.begin() && start > bracket.begin) {
      bracket.end = start;
      bracket.high_hash = seen.front().hash;
    } else {
      return {found, seen.end()};
    }
  }
}

bool IndexRun::Cursor::advance(std::vector<Position>& positions) {
  std::array<IndexEntry, kLargestBatch> buffer;
  std::span<const IndexEntry> entries;
  if (batch_size_ == 0) {
    batch_size_ = kSearchWindow;
    entries = run_.seek({query_.hash, query_.first, 0}, {buffer.data(), batch_size_}, next_);
  } else {
    batch_size_ = std::min(2 * batch_size_, kLargestBatch);
    entries = run_.read(next_, {buffer.data(), batch_size_});
    next_ += entries.size();
  }
  for (const IndexEntry& entry : entries) {
    if (!query_.matches(entry)) return false;
    positions.push_back(entry.position);
  }
  return next_ < run_.size();
}

}  // namespace lola
