#pragma once

#include <algorithm>
#include <bit>
#include <utility>
#include <vector>

#include "lola/archive.h"

namespace lola {

template <class Ring>
void persist_past(Archive& archive, const Shape& shape, Ring& ring, Int depth, Instant latest) {
  for (Instant at = std::max<Instant>(1, latest + 1 - depth); at <= latest; ++at) {
    archive.value(shape, &ring[at]);
  }
}

// The last `Depth` values of a stream. Only instants that were stored may be read.
template <class T, size_t Depth>
class Past {
 public:
  T& operator[](Instant instant) { return ring_[(instant - 1) & (kSize - 1)]; }
  void store(Instant instant, T value) { (*this)[instant] = std::move(value); }

  void persist(Archive& archive, const Shape& shape, Instant latest) {
    persist_past(archive, shape, *this, Depth, latest);
  }

 private:
  static constexpr size_t kSize = std::bit_ceil(Depth);
  T ring_[kSize]{};
};

// A deep past grows with the trace, so that a short-lived instance does not pay for all of it.
template <class T, size_t Depth>
  requires(Depth > 64)
class Past<T, Depth> {
 public:
  T& operator[](Instant instant) { return ring_[(instant - 1) % Depth].value; }
  void store(Instant instant, T value) {
    if (ring_.size() < Depth) ring_.emplace_back();
    (*this)[instant] = std::move(value);
  }

  void persist(Archive& archive, const Shape& shape, Instant latest) {
    ring_.resize(std::min<size_t>(Depth, latest));
    persist_past(archive, shape, *this, Depth, latest);
  }

 private:
  struct Cell {  // keeps std::vector<bool> away
    T value;
  };
  std::vector<Cell> ring_;
};

}  // namespace lola
