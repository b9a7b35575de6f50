#pragma once

#include <utility>

#include "lola/compare.h"
#include "lola/fault.h"
#include "lola/shape.h"

namespace lola {

// The shared, immutable field through which a data type holds itself. It is empty only in a
// variant that the value does not have.
template <class T>
class Box {
 public:
  Box() = default;
  explicit Box(T value) : cell_(new Cell{1, std::move(value)}) {}
  Box(const Box& other) : cell_(other.cell_) {
    if (cell_ != nullptr) ++cell_->owners;
  }
  Box(Box&& other) noexcept : cell_(std::exchange(other.cell_, nullptr)) {}
  Box& operator=(Box other) noexcept {
    std::swap(cell_, other.cell_);
    return *this;
  }
  ~Box() {
    if (cell_ != nullptr && --cell_->owners == 0) delete cell_;
  }

  const T& operator*() const {
    if (cell_ == nullptr) fail("a field of another constructor was read", nullptr);
    return cell_->value;
  }

  int compare(const Box& other) const {
    return identical(other) ? 0 : lola::compare(**this, *other);
  }
  bool equal(const Box& other) const { return cell_ == nullptr || lola::equal(**this, *other); }
  bool identical(const Box& other) const { return cell_ == other.cell_; }
  uint64_t hash() const { return cell_ == nullptr ? 0 : lola::hash(**this); }

  static void* open(const Shape& /*shape*/, void* object) {
    Box& box = *static_cast<Box*>(object);
    box = Box(T{});
    return &box.cell_->value;
  }
  static const void* view(const Shape& /*shape*/, const void* object) {
    return &**static_cast<const Box*>(object);
  }

 private:
  struct Cell {
    size_t owners;
    T value;
  };

  Cell* cell_ = nullptr;
};

template <class T>
inline constexpr BoxOps kBoxOps{Box<T>::open, Box<T>::view};

}  // namespace lola
