#pragma once

#include <span>
#include <vector>

namespace lola {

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
  std::span<const Entry> sort(bool (*precedes)(const void* key, const void* other));

 private:
  std::vector<Entry> entries_;
};

}  // namespace lola
