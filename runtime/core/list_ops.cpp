#include "lola/list_ops.h"

namespace lola {
namespace {

constexpr Int kLongestRange = 1'000'000'000;

template <class Count>
size_t checked_count(Count count, Site site) {
  if (count <= kLongestRange) return count > 0 ? static_cast<size_t>(count) : 0;
  fail("a range has more than " + std::to_string(kLongestRange) + " elements", site);
}

List<Int> int_range(Int first, __int128 step, Int last, Site site) {
  const __int128 distance = static_cast<__int128>(last) - first;
  if (step >= 0 ? distance < 0 : distance > 0) return {};
  const size_t count = checked_count(step == 0 ? kLongestRange + 1 : distance / step + 1, site);
  auto list = List<Int>::with_capacity(count);
  for (size_t i = 0; i < count; ++i) list.push_back(static_cast<Int>(first + step * i));
  return list;
}

// As in Haskell, a range of Doubles runs on to half a step past its end.
List<double> double_range(double first, double step, double last, Site site) {
  const double limit = last + step / 2;
  const auto is_within = [&](double x) { return step >= 0 ? x <= limit : x >= limit; };
  List<double> list;
  if (!is_within(first)) return list;
  checked_count((limit - first) / step, site);
  for (double i = 0; is_within(first + i * step); ++i) {
    checked_count(i, site);
    list.push_back(first + i * step);
  }
  return list;
}

}  // namespace

void fail_index(Int index, size_t size, Site site) {
  fail("index " + std::to_string(index) + " is outside a list of length " + std::to_string(size),
       site);
}

List<Int> range(Int first, Int next, Int last, Site site) {
  return int_range(first, static_cast<__int128>(next) - first, last, site);
}

List<double> range(double first, double next, double last, Site site) {
  return double_range(first, next - first, last, site);
}

List<Int> range(Int first, Int last, Site site) { return int_range(first, 1, last, site); }

List<double> range(double first, double last, Site site) {
  return double_range(first, 1, last, site);
}

}  // namespace lola
