#pragma once

// Arithmetic with Haskell's rounding, and a fault where an Int has no right answer.

#include "lola/compare.h"
#include "lola/fault.h"

namespace lola {

inline constexpr Int kMinInt = INT64_MIN;
inline constexpr double kInfinity = __builtin_inf();
inline constexpr double kNaN = __builtin_nan("");

[[noreturn]] void fail_overflow(Site site);
[[noreturn]] void fail_division(Site site);

inline Int add(Int a, Int b, Site site) {
  if (Int sum; !__builtin_add_overflow(a, b, &sum)) return sum;
  fail_overflow(site);
}

inline Int subtract(Int a, Int b, Site site) {
  if (Int difference; !__builtin_sub_overflow(a, b, &difference)) return difference;
  fail_overflow(site);
}

inline Int multiply(Int a, Int b, Site site) {
  if (Int product; !__builtin_mul_overflow(a, b, &product)) return product;
  fail_overflow(site);
}

inline Int negate(Int a, Site site) { return subtract(0, a, site); }
inline Int absolute(Int a, Site site) { return a < 0 ? negate(a, site) : a; }

inline double add(double a, double b, Site /*site*/) { return a + b; }
inline double subtract(double a, double b, Site /*site*/) { return a - b; }
inline double multiply(double a, double b, Site /*site*/) { return a * b; }
inline double negate(double a, Site /*site*/) { return -a; }
inline double absolute(double a, Site /*site*/) { return __builtin_fabs(a); }

inline Int quot(Int a, Int b, Site site) {
  if (b == 0) fail_division(site);
  return b == -1 ? negate(a, site) : a / b;
}

inline Int rem(Int a, Int b, Site site) {
  if (b == 0) fail_division(site);
  return b == -1 ? 0 : a % b;
}

inline Int div(Int a, Int b, Site site) {
  const Int quotient = quot(a, b, site);
  return quotient * b != a && (a < 0) != (b < 0) ? quotient - 1 : quotient;
}

inline Int mod(Int a, Int b, Site site) {
  const Int remainder = rem(a, b, site);
  return remainder != 0 && (remainder < 0) != (b < 0) ? remainder + b : remainder;
}

Int power(Int base, Int exponent, Site site);
double power(double base, Int exponent, Site site);

Int round(double x, Site site);
Int floor(double x, Site site);
Int ceiling(double x, Site site);
Int truncate(double x, Site site);

// Out of line, where the C++ compiler cannot fold them to other bits than the C library gives.
double sqrt(double x);
double exp(double x);
double log(double x);
double sin(double x);
double cos(double x);
double tan(double x);
double asin(double x);
double acos(double x);
double atan(double x);
double sinh(double x);
double cosh(double x);
double tanh(double x);
double atan2(double y, double x);
double pow(double base, double exponent);

}  // namespace lola
