#include "lola/history.h"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "history/history_store.h"
#include "lola/archive.h"
#include "lola/fault.h"

namespace lola {
namespace {

// A History without keys files everything under this one.
constexpr std::string_view kOnlyKey;

class EmptyRecall final : public Recall {
 public:
  std::optional<Record> next() override { return std::nullopt; }
};

class LockingRecall final : public Recall {
 public:
  LockingRecall(std::unique_ptr<Recall> inner, HistoryStore& store)
      : inner_(std::move(inner)), store_(store) {}
  ~LockingRecall() override {
    const auto lock = store_.lock();
    inner_.reset();
  }

  std::optional<Record> next() override {
    const auto lock = store_.lock();
    return inner_->next();
  }

 private:
  std::unique_ptr<Recall> inner_;
  HistoryStore& store_;
};

}  // namespace

// The store knows nothing of a History but its records, so each works out for itself what it has
// lost. It remembers its last record in every segment, which is the unit of dropping.
struct History::Footprint {
  struct Mark {
    Position position;
    Instant instant;
  };

  void note_record(const HistoryStore& store, Instant instant) {
    if (newest.position < store.segment_begin()) {
      while (earlier.size() > 1 && earlier[1].position < store.begin()) {
        earlier.erase(earlier.begin());
      }
      earlier.push_back(newest);
    }
    newest = {store.end(), instant};
  }

  std::optional<Instant> last_dropped(const HistoryStore& store) const {
    const auto is_dropped = [&](const Mark& mark) { return mark.position < store.begin(); };
    if (is_dropped(newest)) return newest.instant;
    const auto found = std::find_if(earlier.rbegin(), earlier.rend(), is_dropped);
    return found == earlier.rend() ? std::nullopt : std::optional(found->instant);
  }

  HistoryId id;
  Instant first_instant;  // 0 while the store has none of its records
  Mark newest;
  std::vector<Mark> earlier;  // oldest first
  Instant last_not_saved = 0;
};

HistoryStore& history_of(Context& context) {
  if (context.history == nullptr && context.owner() != nullptr) {
    static std::mutex first_use;
    const std::lock_guard lock(first_use);
    history_of(*context.owner()).share();
    context.history = context.owner()->history;
  }
  if (context.history == nullptr)
    context.history = std::make_shared<HistoryStore>(context.settings());
  return *context.history;
}

void persist_history(Context& context, Archive& archive) {
  if (archive.exchange(context.history != nullptr) != 0) history_of(context).persist(archive);
}

std::vector<std::string> history_files(const Context& context) {
  return context.history != nullptr ? context.history->files() : std::vector<std::string>();
}

History::History() = default;
History::History(History&&) noexcept = default;
History& History::operator=(History&&) noexcept = default;
History::~History() = default;

void History::append(Context& context, Instant instant, std::string_view payload) {
  append(context, instant, {&kOnlyKey, 1}, payload);
}

void History::append(Context& context, Instant instant, std::span<const std::string_view> keys,
                     std::string_view payload) {
  if (keys.empty()) return;  // nothing could ever recall it
  HistoryStore& store = history_of(context);
  const auto lock = store.lock();
  if (!footprint_) footprint_ = std::make_unique<Footprint>();
  if (footprint_->first_instant > 0) {
    footprint_->note_record(store, instant);
  } else {
    footprint_->id = HistoryId{store.end()};
    footprint_->first_instant = instant;
    footprint_->newest = {store.end(), instant};
  }
  store.append(footprint_->id, instant, keys, payload);
}

std::unique_ptr<Recall> History::recall(Context& context, Instant first, Instant last) {
  return recall(context, kOnlyKey, first, last);
}

std::unique_ptr<Recall> History::recall(Context& context, std::string_view key, Instant first,
                                        Instant last) {
  if (!footprint_) return std::make_unique<EmptyRecall>();
  if (std::max<Instant>(first, 1) <= std::min(last, footprint_->last_not_saved))
    throw HistoryNotSaved{};
  first = std::max(first, footprint_->first_instant);
  if (first > last || footprint_->first_instant == 0) return std::make_unique<EmptyRecall>();

  HistoryStore& store = history_of(context);
  const auto lock = store.lock();
  if (const auto dropped = footprint_->last_dropped(store); dropped && first <= *dropped) {
    throw Fault(fmt::format(
        "cannot recall the past from instant {}: --history-limit has dropped it up to instant {}",
        first, *dropped));
  }
  std::unique_ptr<Recall> recall = store.recall(footprint_->id, key, first, last);
  if (!lock.owns_lock()) return recall;
  return std::make_unique<LockingRecall>(std::move(recall), store);
}

// core/state_translator.cpp has to find the end of these bytes.
void History::persist(Archive& archive) {
  if (archive.exchange(footprint_ != nullptr) == 0) return;
  if (archive.is_loading()) footprint_ = std::make_unique<Footprint>();
  if (archive.omits_history) {
    const Instant last =
        archive.exchange(std::max(footprint_->newest.instant, footprint_->last_not_saved));
    if (archive.is_loading()) footprint_->last_not_saved = last;
    return;
  }
  const auto persist_mark = [&](Footprint::Mark& mark) {
    archive.number(mark.position);
    archive.number(mark.instant);
  };
  archive.number(footprint_->id);
  archive.number(footprint_->first_instant);
  persist_mark(footprint_->newest);
  footprint_->earlier.resize(archive.exchange(std::ssize(footprint_->earlier)));
  std::ranges::for_each(footprint_->earlier, persist_mark);
}

}  // namespace lola
