#include "lola/entry_order.h"

#include <algorithm>

namespace lola {

EntryOrder::EntryOrder(size_t count) { entries_.reserve(count); }

EntryOrder::~EntryOrder() = default;

void EntryOrder::add(const void* key, const void* value) { entries_.push_back({key, value}); }

std::span<const EntryOrder::Entry> EntryOrder::sort(bool (*precedes)(const void*, const void*)) {
  std::ranges::sort(entries_, precedes, &Entry::key);
  return entries_;
}

}  // namespace lola
