#pragma once

#include <algorithm>
#include <vector>

#include "lola/entry_order.h"
#include "lola/list.h"
#include "lola/version.h"

namespace lola {

// A map with value semantics on a hash table. An update is O(1) whether or not the old map lives
// on, and a map can say how it differs from an earlier one at the cost of the difference.
//
// Reading one version moves the table that it shares with others, so a pointer into a map lasts
// only until the next use of any map of its type.
template <class Key, class Value>
class Map {
 public:
  struct Entry {
    Key key;
    Value value;
    using Members = lola::Members<&Entry::key, &Entry::value>;
  };

  Map() = default;
  Map(const Map& other) : version_(other.version_) {
    if (version_ != nullptr) ++version_->owners;
  }
  Map(Map&& other) noexcept : version_(std::exchange(other.version_, nullptr)) {}
  Map& operator=(Map other) noexcept {
    std::swap(version_, other.version_);
    return *this;
  }
  ~Map() {
    if (version_ != nullptr) Node::release(version_);
  }

  size_t size() const { return version_ == nullptr ? 0 : version_->size; }
  bool empty() const { return size() == 0; }

  const Value* find(const Key& key) const {
    return version_ != nullptr ? find_in_table(key) : nullptr;
  }

  [[gnu::noinline]] void insert(const Key& key, Value value) {
    prepare_to_write();
    const auto [stored, is_new] = version_->table.find_or_add(key);
    if (!is_new && lola::identical(stored->second, value)) return;
    std::swap(stored->second, value);
    record_change(stored->first, !is_new, std::move(value));
  }

  // Stores `fresh()` under a new key, else `revise(old value)`. Both may read any map.
  template <class Fresh, class Revise>
  void upsert(const Key& key, Fresh fresh, Revise revise) {
    const Value* old = find(key);
    if (old == nullptr) return insert(key, fresh());
    if (version_->owners > 1) return insert(key, revise(Value(*old)));
    // Nothing else can reach this table, so the value may leave it and be updated in place too.
    auto& slot = const_cast<Value&>(*old);
    slot = revise(std::move(slot));
  }

  void erase(const Key& key) {
    if (find(key) == nullptr) return;
    prepare_to_write();
    auto* entry = version_->table.find(key);
    const Key stored = entry->first;  // `key` may be the other zero
    Value old = std::move(entry->second);
    version_->table.erase(stored);
    record_change(stored, true, std::move(old));
  }

  // `visit` must not use a version of this map.
  template <class Visit>
  void for_each_unordered(Visit visit) const {
    if (version_ == nullptr) return;
    for (const auto& [key, value] : table()) visit(key, value);
  }

  // One element per entry, in ascending key order. `make` must not use a version of this map.
  template <class Element, class Make>
  List<Element> ascending(Make make) const {
    EntryOrder order(size());
    for_each_unordered([&](const Key& key, const Value& value) { order.add(&key, &value); });

    auto list = List<Element>::with_capacity(size());
    for (const auto& [key, value] : order.sort(precedes<Key>)) {
      list.append_unchecked(make(*static_cast<const Key*>(key), *static_cast<const Value*>(value)));
    }
    return list;
  }

  List<Entry> entries() const {
    return ascending<Entry>([](const Key& key, const Value& value) { return Entry{key, value}; });
  }

  // A copy that is safe to walk while other versions of the map are in use.
  List<Entry> unordered_entries() const {
    auto list = List<Entry>::with_capacity(size());
    for_each_unordered(
        [&](const Key& key, const Value& value) { list.append_unchecked(Entry{key, value}); });
    return list;
  }

  // Reports the entries that `old` has and this has not, and the converse; a changed value is one
  // of each. False, with nothing reported, if the two are not versions of one table. The callbacks
  // must not use a version of this map.
  template <class Removed, class Added>
  bool changes_since(const Map& old, Removed removed, Added added) const {
    if (version_ == old.version_) return true;
    if (version_ == nullptr || old.version_ == nullptr) return false;
    table();
    const auto report = [&](const Node& change) {
      if (change.present) removed(change.key, change.value);
      if (const Value* value = find(change.key)) added(version_->latest_found->first, *value);
    };
    if (old.version_->next == version_) {
      report(*old.version_);
      return true;
    }
    const Node* root = old.version_;
    while (!root->is_root()) root = root->next;
    if (root != version_) return false;
    HashTable<Key, Unit> reported;
    for (const Node* change = old.version_; change != root; change = change->next) {
      if (reported.find_or_add(change->key).second) report(*change);
    }
    return true;
  }

  int compare(const Map& other) const {
    return identical(other) ? 0 : entries().compare(other.entries());
  }
  bool equal(const Map& other) const {
    return size() == other.size() && entries().equal(other.entries());
  }
  bool identical(const Map& other) const { return version_ == other.version_; }
  uint64_t hash() const { return entries().hash(); }

 private:
  using Node = Version<Key, Value>;

  HashTable<Key, Value>& table() const {
    if (!version_->is_root()) version_->become_root();
    return version_->table;
  }

  [[gnu::noinline]] const Value* find_in_table(const Key& key) const {
    const auto*& latest = version_->latest_found;
    if (latest != nullptr && same_key(latest->first, key)) return &latest->second;
    const auto* found = table().find_inline(key);
    return found != nullptr ? &(latest = found)->second : nullptr;
  }

  void prepare_to_write() {
    if (version_ == nullptr) {
      version_ = new Node;
      return;
    }
    table();
    version_->latest_found = nullptr;
    if (version_->owners > 1 && version_->is_overgrown()) leave_family();
  }

  [[gnu::cold, gnu::noinline]] void leave_family() {
    Node* copy = new Node{.size = version_->size};
    copy->table.copy_from(version_->table);
    Node::release(std::exchange(version_, copy));
  }

  // The table has just changed under `key`. Those who share this version keep its former state.
  void record_change(const Key& key, bool was_present, Value&& old_value) {
    if (version_->owners > 1) {
      Node* old = std::exchange(version_, version_->branch(key));
      old->present = was_present;
      old->value = std::move(old_value);
      --old->owners;
    }
    version_->size = version_->table.size();
  }

  Node* version_ = nullptr;
};

template <class Key>
using Set = Map<Key, Unit>;

}  // namespace lola
