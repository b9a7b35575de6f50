#pragma once

// Aggregates that follow a container from one instant to the next at the cost of what changed.

#include <map>

#include "lola/list_ops.h"
#include "lola/maybe.h"
#include "lola/version.h"

namespace lola {

class Counter {
 public:
  void add(const auto& /*contribution*/) { ++count_; }
  void remove(const auto& /*contribution*/) { --count_; }
  Maybe<Int> result() const { return just(count_); }

 private:
  Int count_ = 0;
};

template <class T>
class Occurrences {
 public:
  void add(const T& value) { ++counts_.find_or_add(value).first->second; }
  void remove(const T& value) {
    if (--counts_.find(value)->second == 0) counts_.erase(value);
  }
  Maybe<bool> result(const T& wanted) const { return just(counts_.find(wanted) != nullptr); }

 private:
  HashTable<T, Int> counts_;
};

// Gives Nothing if adding from left to right might overflow on the way.
class IntSum {
 public:
  void add(Int term) { (term > 0 ? gains_ : losses_) += term; }
  void remove(Int term) { (term > 0 ? gains_ : losses_) -= term; }
  Maybe<Int> result() const {
    if (gains_ > INT64_MAX || losses_ < INT64_MIN) return {};
    return just(static_cast<Int>(gains_ + losses_));
  }

 private:
  __int128 gains_ = 0;
  __int128 losses_ = 0;
};

// Gives Nothing if it is empty, or if the answer hangs on the order of the elements: with a NaN
// among them, or with both zeros at the end in question.
template <class T, bool IsGreatest>
class Extreme {
 public:
  void add(const T& value) { change(value, 1); }
  void remove(const T& value) { change(value, -1); }

  Maybe<T> result() const {
    if (counts_.empty()) return {};
    const auto& [best, count] = IsGreatest ? *counts_.rbegin() : *counts_.begin();
    if constexpr (std::is_same_v<T, double>) {
      if (is_nan(counts_.rbegin()->first)) return {};
      if (best == 0 && negative_zeros_ > 0)
        return negative_zeros_ == count ? just(-0.0) : Maybe<T>{};
      if (best == 0) return just(0.0);
    }
    return just(best);
  }

 private:
  void change(const T& value, Int by) {
    if constexpr (std::is_same_v<T, double>) negative_zeros_ += identical(value, -0.0) ? by : 0;
    const auto entry = counts_.try_emplace(value, 0).first;
    entry->second += by;
    if (entry->second == 0) counts_.erase(entry);
  }

  std::map<T, Int, KeyLess> counts_;
  Int negative_zeros_ = 0;
};

template <class T>
using Greatest = Extreme<T, true>;
template <class T>
using Least = Extreme<T, false>;

// What a Tally remembers of its container: an earlier version, or a place in a table's journal.
template <class Container>
struct Bookmark {
  using Type = Container;
};
template <class Table>
  requires requires { typename Table::Position; }
struct Bookmark<Table> {
  using Type = typename Table::Position;
};

template <class Aggregate, class Container, class Environment>
class Tally {
 public:
  // `contribution` maps an entry to Maybe its share; `environment` is all else that it reads.
  // Gives Nothing while any entry's contribution is a fault.
  template <class Contribution>
  auto update(const Container& container, Contribution contribution, const Environment& environment,
              const auto&... query) {
    const auto change = [&](Int by, const auto&... entry) {
      try {
        const auto share = contribution(entry...);
        if (share) by > 0 ? aggregate_.add(share.value) : aggregate_.remove(share.value);
      } catch (const Fault&) {
        faults_ += by;
      }
    };
    const auto add = [&](const auto&... entry) { change(1, entry...); };
    const auto remove = [&](const auto&... entry) { change(-1, entry...); };
    const auto ignore = [](const auto&... /*entry*/) {};
    const bool is_current = identical(environment, environment_);
    if (!is_current) container.changes_since(seen_, ignore, ignore);
    if (!is_current || !container.changes_since(seen_, remove, add)) {
      aggregate_ = {};
      faults_ = 0;
      environment_ = environment;
      container.for_each_unordered(add);
    }
    if constexpr (std::is_same_v<decltype(seen_), Container>) seen_ = container;
    return faults_ == 0 ? aggregate_.result(query...) : decltype(aggregate_.result(query...)){};
  }

 private:
  Aggregate aggregate_;
  Int faults_ = 0;
  typename Bookmark<Container>::Type seen_;
  Environment environment_{};
};

}  // namespace lola
