#pragma once

#include <compare>
#include <cstdint>

#include "lola/basics.h"

namespace lola {

// Where a record starts, in bytes appended to the log since the store was made.
using Position = uint64_t;

// A History goes by the position of its first record.
enum class HistoryId : Position {};

// Says that a record is filed under a key. Entries only narrow the search: since hashes collide,
// the record itself has the last word.
struct IndexEntry {
  uint64_t hash;  // of the History and the key
  Instant instant;
  Position position;

  friend auto operator<=>(const IndexEntry&, const IndexEntry&) = default;
};

// The entries that one recall wants.
struct IndexQuery {
  HistoryId history;
  uint64_t hash;
  Instant first;
  Instant last;

  bool matches(const IndexEntry& entry) const {
    return entry.hash == hash && first <= entry.instant && entry.instant <= last;
  }
};

}  // namespace lola
