#pragma once

#include <span>
#include <vector>

#include "lola/compare.h"

namespace lola {

template <class Key>
bool precedes(const void* key, const void* other) {
  return compare(*static_cast<const Key*>(key), *static_cast<const Key*>(other)) < 0;
}

// Sorts the entries of any map. One precompiled sort keeps monitors quick to compile.
class EntryOrder {
 public:
  struct Entry {
    const void* key;
    const void* value;
  };

  explicit EntryOrder(size_t count);
  ~EntryOrder();

  void add(const void* key, const void* value);
  std::span<const Entry> entries() const { return entries_; }
  std::span<const Entry> sort(bool (*precedes)(const void* key, const void* other));

 private:
  std::vector<Entry> entries_;
};

}  // namespace lola
