#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <utility>

#include "lola/compare.h"
#include "lola/table_allocator.h"

namespace lola {

// Boost's flat map, behind the few operations that the runtime needs. They are kept out of line,
// since every copy of them adds to the time that a monitor takes to compile.
template <class Key, class Value>
class HashTable {
 public:
  using Entry = std::pair<const Key, Value>;

  [[gnu::noinline]] HashTable() = default;
  HashTable(HashTable&& other) noexcept : HashTable() { swap(other); }
  HashTable& operator=(HashTable&& other) noexcept { return swap(other), *this; }
  [[gnu::noinline]] ~HashTable() = default;

  size_t size() const { return table_.size(); }
  size_t capacity() const { return table_.bucket_count(); }
  auto begin() { return table_.begin(); }
  auto end() { return table_.end(); }
  auto begin() const { return table_.begin(); }
  auto end() const { return table_.end(); }

  [[gnu::noinline]] Entry* find(const Key& key) const { return find_inline(key); }
  [[gnu::always_inline]] Entry* find_inline(const Key& key) const {
    const auto found = table_.find(key);
    return found != table_.end() ? const_cast<Entry*>(&*found) : nullptr;
  }

  // The key's entry, which has a default value if the key is new, and whether it is.
  [[gnu::noinline]] std::pair<Entry*, bool> find_or_add(const Key& key) {
    const auto [entry, is_new] = table_.try_emplace(key);
    return {&*entry, is_new};
  }

  // A table that has lost most of its entries gives its memory back.
  [[gnu::noinline]] void erase(const Key& key) {
    table_.erase(key);
    if (capacity() > 256 && size() < capacity() / 8) table_.rehash(2 * size());
  }

  [[gnu::noinline]] void swap(HashTable& other) noexcept { table_.swap(other.table_); }

  [[gnu::cold]] void copy_from(const HashTable& other) {
    // Filling a table that is too small in the order of another's buckets would crowd it.
    table_.reserve(other.size());
    for (const auto& [key, value] : other) find_or_add(key).first->second = value;
  }

 private:
  boost::unordered_flat_map<Key, Value, KeyHash, KeyEqual, TableAllocator<Entry>> table_;
};

}  // namespace lola
