#pragma once

#include <new>
#include <utility>

#include "lola/compare.h"

namespace lola {

// An immutable list: a window onto a shared buffer. Taking and dropping move the window. A list
// whose window touches the used end of its buffer grows there without disturbing those that share
// it, so `xs ++ [x]` and `x : xs` are amortised O(1) even while `xs` lives on.
template <class T>
class List {
 public:
  List() = default;
  List(const List& other) : buffer_(other.buffer_), begin_(other.begin_), end_(other.end_) {
    if (buffer_ != nullptr) ++buffer_->owners;
  }
  List(List&& other) noexcept { swap(other); }
  List& operator=(List other) noexcept {
    swap(other);
    return *this;
  }
  ~List() {
    if (buffer_ != nullptr && --buffer_->owners == 0) free_buffer();
  }

  static List with_capacity(size_t capacity) {
    List list;
    if (capacity > 0) list.relocate(0, capacity);
    return list;
  }

  template <class... Elements>
  static List of(Elements&&... elements) {
    List list = with_capacity(sizeof...(elements));
    (list.append_unchecked(std::forward<Elements>(elements)), ...);
    return list;
  }

  template <size_t N>
  static List of_array(const T (&elements)[N]) {
    List list = with_capacity(N);
    for (const T& element : elements) list.append_unchecked(element);
    return list;
  }

  size_t size() const { return end_ - begin_; }
  bool empty() const { return begin_ == end_; }
  const T* begin() const { return begin_; }
  const T* end() const { return end_; }
  const T& operator[](size_t index) const { return begin_[index]; }

  void push_back(T element) {
    if (buffer_ != nullptr && buffer_->owners == 1) discard_hidden();
    if (buffer_ == nullptr || end_ != buffer_->used_end || end_ == buffer_->limit) {
      relocate(0, size() + 2);
    }
    append_unchecked(std::move(element));
  }

  // For a new list, within the capacity that it was made with.
  template <class Element>
  void append_unchecked(Element&& element) {
    new (end_) T(std::forward<Element>(element));
    buffer_->used_end = ++end_;
  }

  void push_front(T element) {
    if (buffer_ != nullptr && buffer_->owners == 1) discard_hidden();
    if (buffer_ == nullptr || begin_ != buffer_->used_begin || begin_ == storage(buffer_)) {
      relocate(size() + 2, 0);
    }
    new (begin_ - 1) T(std::move(element));
    buffer_->used_begin = --begin_;
  }

  // Keeps the elements from `first` up to but not including `last`.
  void narrow(size_t first, size_t last) {
    end_ = begin_ + last;
    begin_ += first;
  }

  // The elements, for rearranging, in a buffer that nothing else shares.
  T* unshared() {
    if (buffer_ != nullptr && buffer_->owners > 1) relocate(0, 0);
    return begin_;
  }

  // Reports the elements that `old` has and this has not, and the converse. False, with nothing
  // reported, if the two are not overlapping windows onto one buffer.
  template <class Removed, class Added>
  bool changes_since(const List& old, Removed removed, Added added) const {
    if (buffer_ != old.buffer_ || begin_ > old.end_ || end_ < old.begin_) return false;
    for (const T* at = old.begin_; at < begin_; ++at) removed(*at);
    for (const T* at = end_; at < old.end_; ++at) removed(*at);
    for (const T* at = begin_; at < old.begin_; ++at) added(*at);
    for (const T* at = old.end_; at < end_; ++at) added(*at);
    return true;
  }

  template <class Visit>
  void for_each_unordered(Visit visit) const {
    for (const T& element : *this) visit(element);
  }

  int compare(const List& other) const {
    for (size_t i = 0; i < size() && i < other.size(); ++i) {
      if (const int order = lola::compare(begin_[i], other[i])) return order;
    }
    return lola::compare(size(), other.size());
  }
  bool equal(const List& other) const {
    return pairwise(other, [](const T& a, const T& b) { return lola::equal(a, b); });
  }
  bool identical(const List& other) const {
    if (begin_ == other.begin_ && end_ == other.end_) return true;
    return size() <= kComparedElements &&
           pairwise(other, [](const T& a, const T& b) { return lola::identical(a, b); });
  }
  uint64_t hash() const {
    uint64_t all = size();
    for (const T& element : *this) all = combine_hashes(all, lola::hash(element));
    return all;
  }

 private:
  static constexpr size_t kComparedElements = 64;

  // The elements follow it in the same allocation.
  struct Buffer {
    size_t owners;
    T* used_begin;
    T* used_end;
    T* limit;
  };

  static T* storage(Buffer* buffer) { return reinterpret_cast<T*>(buffer + 1); }

  static void destroy(T* first, T* last) {
    for (; first != last; ++first) first->~T();
  }

  template <class Test>
  bool pairwise(const List& other, Test test) const {
    if (size() != other.size()) return false;
    for (size_t i = 0; i < size(); ++i) {
      if (!test(begin_[i], other[i])) return false;
    }
    return true;
  }

  void swap(List& other) noexcept {
    std::swap(buffer_, other.buffer_);
    std::swap(begin_, other.begin_);
    std::swap(end_, other.end_);
  }

  void discard_hidden() {
    destroy(std::exchange(buffer_->used_begin, begin_), begin_);
    destroy(end_, std::exchange(buffer_->used_end, end_));
  }

  [[gnu::noinline]] void free_buffer() {
    destroy(buffer_->used_begin, buffer_->used_end);
    ::operator delete(buffer_);
  }

  // Moves to a new buffer with at least the given room at each end. Room that the old one had at
  // the other end is kept, within reason, for lists that grow both ways.
  [[gnu::noinline]] void relocate(size_t front, size_t back) {
    if (buffer_ != nullptr) {
      const auto capped = [&](size_t room) { return room < size() ? room : size(); };
      if (front == 0) front = capped(buffer_->used_begin - storage(buffer_));
      if (back == 0) back = capped(buffer_->limit - buffer_->used_end);
    }
    size_t bytes = 0;
    if (__builtin_mul_overflow(front + size() + back + sizeof(Buffer), sizeof(T), &bytes)) {
      throw std::bad_alloc();
    }
    List moved;
    const size_t capacity = front + size() + back;
    moved.buffer_ = static_cast<Buffer*>(::operator new(sizeof(Buffer) + capacity * sizeof(T)));
    moved.begin_ = moved.end_ = storage(moved.buffer_) + front;
    new (moved.buffer_) Buffer{1, moved.begin_, moved.end_, storage(moved.buffer_) + capacity};
    for (T* at = begin_; at != end_; ++at) {
      buffer_->owners == 1 ? moved.append_unchecked(std::move(*at)) : moved.append_unchecked(*at);
    }
    swap(moved);
  }

  Buffer* buffer_ = nullptr;
  T* begin_ = nullptr;
  T* end_ = nullptr;
};

}  // namespace lola
