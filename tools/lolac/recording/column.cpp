#include "recording/column.h"

#include <algorithm>
#include <set>

#include "lola/map.h"

namespace lolac::recording {

bool is_same(const Value& a, const Value& b) {
  constexpr size_t kLargestCompared = 8;
  if (a.identical(b)) return true;
  const bool is_record = a.is<Record>();
  if (is_record && a.as<Record>().tag != b.as<Record>().tag) return false;
  if (!is_record && !a.is<ValueList>() && !a.is<ValueMap>()) return false;
  return count_of(a) == count_of(b) && count_of(a) <= kLargestCompared &&
         std::ranges::equal(parts_of(a), parts_of(b), is_same);
}

ValueList differing_keys(const ValueMap& old, const ValueMap& current) {
  std::set<Value, lola::KeyLess> suspects;
  const auto suspect = [&](const Value& key, const Value& /*value*/) { suspects.insert(key); };
  if (!current.changes_since(old, suspect, suspect)) {
    old.for_each_unordered(suspect);
    current.for_each_unordered(suspect);
  }
  // One map is finished with before the other is read, as they may share a table.
  std::vector<std::optional<Value>> former;
  for (const Value& key : suspects) {
    const Value* found = old.find(key);
    former.push_back(found != nullptr ? std::optional(*found) : std::nullopt);
  }
  ValueList keys;
  for (auto before = former.begin(); const Value& key : suspects) {
    const Value* after = current.find(key);
    const bool is_kept = *before ? after != nullptr && is_same(**before, *after) : after == nullptr;
    if (!is_kept) keys.push_back(key);
    ++before;
  }
  return keys;
}

const Value* Column::find(Instant instant) const {
  if (instant <= known_) return &change_at(instant)->value;
  const auto early = ahead_.find(instant);
  return early != ahead_.end() ? &early->second : nullptr;
}

void Column::store(Instant instant, Value value) {
  if (instant > known_ + 1) {
    ahead_.emplace(instant, std::move(value));
    return;
  }
  append(std::move(value));
  while (!ahead_.empty() && ahead_.begin()->first == known_ + 1) {
    append(std::move(ahead_.extract(ahead_.begin()).mapped()));
  }
}

Instant Column::since(Instant instant) const {
  return instant <= known_ ? change_at(instant)->instant : instant;
}

void Column::forget_before(Instant instant) {
  if (changes_.empty() || instant <= changes_.front().instant) return;
  changes_.erase(changes_.begin(), change_at(instant));
  if (changes_.size() < changes_.capacity() / 4) changes_.shrink_to_fit();
}

std::vector<Column::Change>::const_iterator Column::change_at(Instant instant) const {
  if (instant >= changes_.back().instant) return changes_.end() - 1;
  if (instant < changes_.front().instant) throw Forgotten{};
  return std::ranges::upper_bound(changes_, instant, {}, &Change::instant) - 1;
}

void Column::append(Value value) {
  ++known_;
  if (changes_.empty() || !is_same(changes_.back().value, value)) {
    changes_.push_back({known_, std::move(value)});
  }
}

}  // namespace lolac::recording
