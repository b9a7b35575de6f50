#include "lola/exact.h"

#include <boost/multiprecision/cpp_int.hpp>

#include "core/rounding.h"
#include "lola/numbers.h"

namespace lola {
namespace exact {

using BigInt = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                             boost::multiprecision::et_off>;

// With 31 more for the count, a total fits in an Int128, and a moment in an Int256.
constexpr int kNarrowPlaces = 96;
// Below the lowest in use, so that smaller values seldom force a fresh start.
constexpr int kSparePlaces = 64;

// A finite Double, as mantissa * 2^low. The mantissa is odd or 0.
struct Term {
  explicit Term(double value) {
    const auto bits = std::bit_cast<uint64_t>(value);
    const int biased = static_cast<int>(bits >> 52 & 0x7ff);
    const auto whole = static_cast<int64_t>(bits << 12 >> 12 | uint64_t{biased != 0} << 52);
    const int zeros = std::countr_zero(static_cast<uint64_t>(whole) | uint64_t{1} << 52);
    mantissa = (value < 0 ? -whole : whole) >> zeros;
    high = std::max(biased, 1) - 1022;
    low = high - 53 + zeros;
  }

  int64_t mantissa;
  int low;
  int high;
};

inline bool is_finite(double value) { return __builtin_fabs(value) < kInfinity; }

inline Int256 widen(Int128 value) { return Int256::of(value); }
inline BigInt widen(BigInt value) { return value; }
inline BigInt square(const BigInt& value) { return value * value; }

inline Binary binary(const BigInt& value, int exponent) {
  if (value == 0) return {};
  const BigInt size = abs(value);
  const int cut = std::max(0, static_cast<int>(msb(size)) - 127);
  const BigInt top = size >> cut;
  const Word128 bits =
      Word128{static_cast<uint64_t>(top >> 64)} << 64 | static_cast<uint64_t>(top & UINT64_MAX);
  return {value < 0, bits | Word128{static_cast<int>(lsb(size)) < cut}, exponent + cut};
}

// The arithmetic, for integers of either kind.
template <Statistic Kind, class Total, class Moment>
struct Sums {
  // `count` includes the term.
  void push(const Total& term, uint64_t count) {
    total += term;
    if constexpr (Kind == Statistic::WeightedMean) moment = moment + widen(term) * count;
    if constexpr (Kind == Statistic::Variance) moment = moment + square(term);
  }

  void pop(const Total& term) {
    // Each weight goes down by one.
    if constexpr (Kind == Statistic::WeightedMean) moment = moment - widen(total);
    if constexpr (Kind == Statistic::Variance) moment = moment - square(term);
    total -= term;
  }

  [[gnu::always_inline]] double result(uint64_t count, int scale) const {
    if constexpr (Kind == Statistic::WeightedMean) {
      return nearest_quotient(binary(moment, scale), count * (count + 1) / 2);
    } else if constexpr (Kind == Statistic::Variance) {
      return nearest_quotient(binary(moment * count - square(total), 2 * scale), count * count);
    } else {
      return nearest_quotient(binary(total, scale), Kind == Statistic::Mean ? count : 1);
    }
  }

  Total total{};
  Moment moment{};
};

// The header has only words, which keeps an accumulator small and its alignment modest.
template <Statistic Kind>
Sums<Kind, Int128, Int256> narrow_sums(const uint64_t (&total)[2], const auto& moment) {
  Sums<Kind, Int128, Int256> sums{static_cast<Int128>(Word128{total[1]} << 64 | total[0])};
  if constexpr (sizeof moment == sizeof(Int256)) sums.moment = std::bit_cast<Int256>(moment);
  return sums;
}

}  // namespace exact

template <Statistic Kind>
struct ExactAccumulator<Kind>::Wide : exact::Sums<Kind, exact::BigInt, exact::BigInt> {
  [[gnu::noinline]] void change(int64_t mantissa, int shift, int by, uint64_t count) {
    const exact::BigInt term = (exact::BigInt(1) << shift) * mantissa;
    by > 0 ? this->push(term, count) : this->pop(term);
  }
  [[gnu::noinline]] double rounded(uint64_t count, int scale) const {
    return this->result(count, scale);
  }
};

template <Statistic Kind>
void ExactAccumulator<Kind>::Delete::operator()(Wide* wide) const {
  delete wide;
}

template <Statistic Kind>
void ExactAccumulator<Kind>::Places::include(double value) {
  if (value == 0 || !exact::is_finite(value)) return;
  const exact::Term term(value);
  low = std::min(low, term.low);
  high = std::max(high, term.high);
}

template <Statistic Kind>
void ExactAccumulator<Kind>::reset(Places places) {
  *this = {};
  if (places.low > places.high) return;
  const int slack = exact::kNarrowPlaces - (places.high - places.low);
  scale_ = places.low - (slack >= 0 ? slack / 2 : exact::kSparePlaces);
  if (slack < 0) wide_.reset(new Wide);
}

template <Statistic Kind>
bool ExactAccumulator<Kind>::clear() {
  if (wide_ != nullptr) return false;
  total_[0] = total_[1] = count_ = rising_ = falling_ = 0;
  moment_ = {};
  return true;
}

template <Statistic Kind>
[[gnu::always_inline]] inline bool ExactAccumulator<Kind>::change(double value, int by) {
  if (!exact::is_finite(value)) [[unlikely]] {
    rising_ += value < 0 ? 0 : by;
    falling_ += value > 0 ? 0 : by;
    value = 0;
  }
  const exact::Term term(value);
  const int shift = term.mantissa == 0 ? 0 : term.low - scale_;
  if (by > 0 && term.mantissa != 0 &&
      (shift < 0 || (term.high - scale_ > exact::kNarrowPlaces && wide_ == nullptr)))
    return false;
  count_ += by;
  if (wide_ != nullptr) [[unlikely]] {
    wide_->change(term.mantissa, shift, by, count_);
    return true;
  }
  auto sums = exact::narrow_sums<Kind>(total_, moment_);
  const exact::Int128 scaled = exact::Int128{term.mantissa} << shift;
  by > 0 ? sums.push(scaled, count_) : sums.pop(scaled);
  total_[0] = static_cast<uint64_t>(sums.total);
  total_[1] = static_cast<uint64_t>(sums.total >> 64);
  if constexpr (kHasMoment) moment_ = std::bit_cast<Moment>(sums.moment);
  return true;
}

template <Statistic Kind>
bool ExactAccumulator<Kind>::push(double value) {
  return change(value, 1);
}

template <Statistic Kind>
void ExactAccumulator<Kind>::pop(double value) {
  change(value, -1);
}

template <Statistic Kind>
double ExactAccumulator<Kind>::result() const {
  if (count_ == 0) return Kind == Statistic::Sum ? 0 : kNaN;
  if (rising_ > 0 || falling_ > 0) {
    if (Kind == Statistic::Variance || (rising_ > 0 && falling_ > 0)) return kNaN;
    return rising_ > 0 ? kInfinity : -kInfinity;
  }
  if (wide_ != nullptr) return wide_->rounded(count_, scale_);
  return exact::narrow_sums<Kind>(total_, moment_).result(count_, scale_);
}

template class ExactAccumulator<Statistic::Sum>;
template class ExactAccumulator<Statistic::Mean>;
template class ExactAccumulator<Statistic::WeightedMean>;
template class ExactAccumulator<Statistic::Variance>;

}  // namespace lola
