#pragma once

#include <cstddef>

namespace lola {

void* allocate_table(size_t bytes);
void free_table(void* table, size_t bytes);

// Maps a large table on its own, in huge pages where the system has them: its look-ups then miss
// the TLB less, and freeing it gives the memory back at once.
template <class T>
struct TableAllocator {
  using value_type = T;

  TableAllocator() = default;
  template <class U>
  explicit TableAllocator(const TableAllocator<U>& /*other*/) {}

  T* allocate(size_t count) { return static_cast<T*>(allocate_table(count * sizeof(T))); }
  void deallocate(T* table, size_t count) { free_table(table, count * sizeof(T)); }

  bool operator==(const TableAllocator&) const = default;
};

}  // namespace lola
