#pragma once

// Statistics of a queue of Doubles. The sums behind them are integers, to which a value adds
// exactly what it takes away when it leaves. So a result is the true one, rounded once.

#include <memory>

#include "lola/basics.h"

namespace lola {

enum class Statistic { Sum, Mean, WeightedMean, Variance };

// Of a queue with fewer than 2^31 values.
template <Statistic Kind>
class ExactAccumulator {
 public:
  // The binary places that some values occupy, from `low` up to but not including `high`.
  struct Places {
    void include(double value);

    int low = INT32_MAX;
    int high = INT32_MIN;
  };

  // Empties it, and makes room for values in these places.
  void reset(Places places);
  // Empties it. False, with nothing done, if `reset` might find a quicker form for it.
  bool clear();

  // False, with nothing done, if it has no room for the value.
  bool push(double value);
  // Takes the oldest value.
  void pop(double value);

  double result() const;

 private:
  static constexpr bool kHasMoment = Kind == Statistic::WeightedMean || Kind == Statistic::Variance;

  // The same sums without a limit, for values whose magnitudes are far apart.
  struct Wide;
  struct Delete {
    void operator()(Wide* wide) const;
  };
  struct Moment {
    uint64_t words[4];
  };
  struct NoMoment {};

  bool change(double value, int by);

  std::unique_ptr<Wide, Delete> wide_;
  uint64_t total_[2]{};  // in units of 2^scale_
  // The weighted sum, or the sum of the squares.
  [[no_unique_address]] std::conditional_t<kHasMoment, Moment, NoMoment> moment_{};
  int scale_ = -64;
  uint32_t count_ = 0;
  uint32_t rising_ = 0;   // how many values are Infinity or NaN
  uint32_t falling_ = 0;  // and how many are -Infinity or NaN
};

// A statistic of a list. It remembers the list, so the next one costs only what has left its front
// and joined its back.
template <Statistic Kind, class List>
class Sliding {
 public:
  // `number` gives an element's value, and depends on nothing else.
  template <class Number>
  double of(Number number, const List& list) {
    if (!slide(number, list)) restart(number, list);
    return accumulator_.result();
  }

 private:
  bool slide(auto number, const List& list) {
    // Lists that overlap in memory share their elements.
    const auto place = [](const auto* element) { return reinterpret_cast<uintptr_t>(element); };
    if (place(list.begin()) < place(seen_.begin()) || place(list.begin()) >= place(seen_.end()) ||
        list.end() < seen_.end())
      return false;
    for (auto at = seen_.begin(); at != list.begin(); ++at) accumulator_.pop(number(*at));
    if (!push(number, seen_.end(), list.end())) return false;
    seen_.narrow(list.begin() - seen_.begin(), list.end() - seen_.begin());
    return true;
  }

  [[gnu::noinline]] void restart(auto number, const List& list) {
    seen_ = list;
    if (accumulator_.clear() && push(number, list.begin(), list.end())) return;
    typename ExactAccumulator<Kind>::Places places;
    for (const auto& element : list) places.include(number(element));
    accumulator_.reset(places);
    push(number, list.begin(), list.end());
  }

  bool push(auto number, auto first, auto last) {
    while (first != last && accumulator_.push(number(*first))) ++first;
    return first == last;
  }

  List seen_;
  ExactAccumulator<Kind> accumulator_;
};

}  // namespace lola
