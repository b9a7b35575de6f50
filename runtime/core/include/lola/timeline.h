#pragma once

#include <utility>
#include <vector>

#include "lola/basics.h"

namespace lola {

// The values of a stream around the undecided instants, which become known in any order.
template <class T>
class Timeline {
 public:
  bool knows(Instant instant) const { return cells_[instant & mask_].instant == instant; }
  const T& operator[](Instant instant) const { return cells_[instant & mask_].value; }

  // Values before `oldest` are no longer needed, and make room.
  template <class Value>
  void store(Instant instant, Value&& value, Instant oldest) {
    if (oldest < 1) oldest = 1;
    while (cells_[instant & mask_].instant >= oldest && !knows(instant)) grow();
    Cell& cell = cells_[instant & mask_];
    cell.instant = instant;
    cell.value = std::forward<Value>(value);
  }

  // To save the value, or to load one into.
  T& value_to_persist(Instant instant) {
    if (!knows(instant)) store(instant, T{}, 1);
    return cells_[instant & mask_].value;
  }

 private:
  struct Cell {
    Instant instant = 0;
    T value{};
  };

  [[gnu::noinline]] void grow() {
    std::vector<Cell> larger(2 * cells_.size());
    mask_ = 2 * mask_ + 1;
    for (Cell& cell : cells_) {
      if (cell.instant != 0) larger[cell.instant & mask_] = std::move(cell);
    }
    cells_ = std::move(larger);
  }

  std::vector<Cell> cells_ = std::vector<Cell>(2);
  Instant mask_ = 1;
};

}  // namespace lola
