#pragma once

// The built-in operations on lists. One that takes a list by value reuses its storage.

#include <algorithm>

#include "lola/list.h"
#include "lola/numbers.h"

namespace lola {

[[noreturn]] void fail_index(Int index, size_t size, Site site);

// `[first, next .. last]`, which must be finite.
List<Int> range(Int first, Int next, Int last, Site site);
List<double> range(double first, double next, double last, Site site);
List<Int> range(Int first, Int last, Site site);
List<double> range(double first, double last, Site site);

template <class Container>
Int length(const Container& container) {
  return static_cast<Int>(container.size());
}

template <class Container>
bool is_empty(const Container& container) {
  return container.size() == 0;
}

template <class T>
T at(const List<T>& list, Int index, Site site) {
  if (static_cast<size_t>(index) >= list.size()) fail_index(index, list.size(), site);
  return list[index];
}

template <class T>
List<T> cons(T element, List<T> list) {
  list.push_front(std::move(element));
  return list;
}

template <class T>
List<T> snoc(List<T> list, T element) {
  list.push_back(std::move(element));
  return list;
}

// Costs the length of the shorter list.
template <class T>
List<T> append(List<T> front, List<T> back) {
  if (front.size() < back.size()) {
    for (size_t i = front.size(); i > 0; --i) back.push_front(front[i - 1]);
    return back;
  }
  for (const T& element : back) front.push_back(element);
  return front;
}

template <class T>
List<T> concat(const List<List<T>>& parts) {
  List<T> whole;
  for (const List<T>& part : parts) whole = append(std::move(whole), part);
  return whole;
}

template <class T>
List<T> take(Int count, List<T> list) {
  list.narrow(0, std::clamp<Int>(count, 0, length(list)));
  return list;
}

template <class T>
List<T> drop(Int count, List<T> list) {
  list.narrow(std::clamp<Int>(count, 0, length(list)), list.size());
  return list;
}

template <class T>
List<T> reverse(List<T> list) {
  T* elements = list.unshared();
  std::reverse(elements, elements + list.size());
  return list;
}

template <class T>
bool is_prefix(const List<T>& part, const List<T>& list) {
  return part.equal(take(length(part), list));
}

template <class T>
bool is_suffix(const List<T>& part, const List<T>& list) {
  return part.equal(drop(length(list) - length(part), list));
}

template <class T>
bool is_infix(const List<T>& part, const List<T>& list) {
  for (Int skipped = 0; skipped + length(part) <= length(list); ++skipped) {
    if (is_prefix(part, drop(skipped, list))) return true;
  }
  return false;
}

template <class T, class Function>
auto map(Function function, const List<T>& list) {
  auto mapped = List<std::invoke_result_t<Function, const T&>>::with_capacity(list.size());
  for (const T& element : list) mapped.push_back(function(element));
  return mapped;
}

template <class T, class Predicate>
List<T> filter(Predicate keeps, const List<T>& list) {
  List<T> kept;
  for (const T& element : list) {
    if (keeps(element)) kept.push_back(element);
  }
  return kept;
}

template <class T, class State, class Step>
State fold(Step step, State state, const List<T>& list) {
  for (const T& element : list) state = step(std::move(state), element);
  return state;
}

// The length of the list if no element satisfies the predicate.
template <class T, class Predicate>
Int find_index(Predicate holds, const List<T>& list) {
  Int index = 0;
  while (index < length(list) && !holds(list[index])) ++index;
  return index;
}

template <class T, class Predicate>
bool any(Predicate holds, const List<T>& list) {
  return find_index(holds, list) < length(list);
}

template <class Number>
Number sum(Number total, const List<Number>& list, Site site) {
  for (const Number number : list) total = add(total, number, site);
  return total;
}

// The language's `<=`.
template <class T>
bool at_most(const T& a, const T& b) {
  if constexpr (Scalar<T>) {
    return a <= b;
  } else if constexpr (requires { a.at_most(b); }) {
    return a.at_most(b);
  } else {
    return compare(a, b) <= 0;
  }
}

template <class T>
T maximum(const List<T>& list, Site site) {
  if (list.empty()) fail("maximum of an empty list", site);
  const T* best = list.begin();
  for (const T& element : list) best = at_most(*best, element) ? &element : best;
  return *best;
}

template <class T>
T minimum(const List<T>& list, Site site) {
  if (list.empty()) fail("minimum of an empty list", site);
  const T* best = list.begin();
  for (const T& element : list) best = at_most(*best, element) ? best : &element;
  return *best;
}

// Stable. A merge sort stays within bounds even if the user's order is not one, which the standard
// library's sorts do not promise.
template <class T, class Precedes>
List<T> sort_by(Precedes precedes, const List<T>& list) {
  if (list.size() < 2) return list;
  const List<T> left = sort_by(precedes, take(length(list) / 2, list));
  const List<T> right = sort_by(precedes, drop(length(list) / 2, list));
  auto merged = List<T>::with_capacity(list.size());
  for (const T *a = left.begin(), *b = right.begin(); a != left.end() || b != right.end();) {
    const bool takes_right = a == left.end() || (b != right.end() && precedes(*b, *a));
    merged.push_back(takes_right ? *b++ : *a++);
  }
  return merged;
}

template <class State, class Predicate, class Step>
State until(Predicate is_done, Step step, State state) {
  while (!is_done(state)) state = step(std::move(state));
  return state;
}

}  // namespace lola
