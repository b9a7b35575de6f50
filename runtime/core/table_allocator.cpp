#include "lola/table_allocator.h"

#include <sys/mman.h>

#include <cstdint>
#include <new>

namespace lola {
namespace {

constexpr size_t kHugePage = size_t{2} << 20;
constexpr size_t kSmallestMapped = kHugePage / 2;

size_t in_huge_pages(size_t bytes) { return (bytes + kHugePage - 1) / kHugePage * kHugePage; }

}  // namespace

void* allocate_table(size_t bytes) {
  if (bytes < kSmallestMapped) return ::operator new(bytes);
  const size_t size = in_huge_pages(bytes);
  void* mapped =
      mmap(nullptr, size + kHugePage, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();
  // Keep the part that starts on a huge page.
  const auto address = reinterpret_cast<uintptr_t>(mapped);
  const size_t skipped = in_huge_pages(address) - address;
  char* table = static_cast<char*>(mapped) + skipped;
  if (skipped > 0) munmap(mapped, skipped);
  munmap(table + size, kHugePage - skipped);
  madvise(table, size, MADV_HUGEPAGE);
  return table;
}

void free_table(void* table, size_t bytes) {
  if (bytes < kSmallestMapped) return ::operator delete(table);
  munmap(table, in_huge_pages(bytes));
}

}  // namespace lola
