#include "lola/numbers.h"

#include <array>
#include <charconv>
#include <cmath>

namespace lola {
namespace {

// The same products in the same order as Haskell's `^`, which matters for a Double's last bit.
template <class Number>
Number repeated_squaring(Number base, Int exponent, Site site) {
  if (exponent < 0) fail("negative exponent", site);
  Number result = 1;
  for (; exponent > 0; exponent /= 2) {
    if (exponent % 2 == 1) result = multiply(base, result, site);
    if (exponent > 1) base = multiply(base, base, site);
  }
  return result;
}

Int whole(double x, Site site) {
  if (x >= -0x1p63 && x < 0x1p63) return static_cast<Int>(x);
  if (std::isnan(x)) fail("NaN does not fit in an Int", site);
  std::array<char, 32> digits{};
  char* end = std::to_chars(digits.begin(), digits.end(), x, std::chars_format::scientific).ptr;
  fail(std::string(digits.data(), end) + " does not fit in an Int", site);
}

}  // namespace

void fail_overflow(Site site) { fail("Int overflow", site); }
void fail_division(Site site) { fail("division by zero", site); }

Int power(Int base, Int exponent, Site site) { return repeated_squaring(base, exponent, site); }
double power(double base, Int exponent, Site site) {
  return repeated_squaring(base, exponent, site);
}

Int round(double x, Site site) { return whole(std::nearbyint(x), site); }
Int floor(double x, Site site) { return whole(std::floor(x), site); }
Int ceiling(double x, Site site) { return whole(std::ceil(x), site); }
Int truncate(double x, Site site) { return whole(std::trunc(x), site); }

double sqrt(double x) { return std::sqrt(x); }
double exp(double x) { return std::exp(x); }
double log(double x) { return std::log(x); }
double sin(double x) { return std::sin(x); }
double cos(double x) { return std::cos(x); }
double tan(double x) { return std::tan(x); }
double asin(double x) { return std::asin(x); }
double acos(double x) { return std::acos(x); }
double atan(double x) { return std::atan(x); }
double sinh(double x) { return std::sinh(x); }
double cosh(double x) { return std::cosh(x); }
double tanh(double x) { return std::tanh(x); }
double atan2(double y, double x) { return std::atan2(y, x); }
double pow(double base, double exponent) { return std::pow(base, exponent); }

}  // namespace lola
