#include "lola/timestamp.h"

#include <algorithm>
#include <chrono>

namespace lola {
namespace {

constexpr Int kMinute = 60;
constexpr Int kHour = 60 * kMinute;

Maybe<double> time_on(int year, unsigned month, unsigned day, Int seconds, double fraction) {
  const auto date = std::chrono::year(year) / std::chrono::month(month) / std::chrono::day(day);
  if (!date.ok()) return {};
  const std::chrono::seconds midnight = std::chrono::sys_days(date).time_since_epoch();
  return just(static_cast<double>(midnight.count() + seconds) + fraction);
}

class IsoReader {
 public:
  explicit IsoReader(std::string_view text) : rest_(text) {}

  Maybe<double> read() {
    const int year = number(4, 9999);
    const bool has_dashes = skip("-");
    const int month = number(2, 12);
    is_valid_ &= skip("-") == has_dashes;
    const int day = number(2, 31);
    Int seconds = 0;
    if (skip("Tt ")) {
      seconds = time_of_day();
      seconds -= zone();
    }
    if (!is_valid_ || !rest_.empty()) return {};
    return time_on(year, month, day, seconds, fraction_);
  }

 private:
  Int time_of_day() {
    Int seconds = number(2, 23) * kHour;
    const bool has_colons = skip(":");
    seconds += number(2, 59) * kMinute;
    if (has_colons ? !skip(":") : !is_at_digit()) return seconds;
    seconds += number(2, 60);
    if (skip(".,")) fraction_ = fraction();
    return seconds;
  }

  double fraction() {
    constexpr double kFinestScale = 1e15;  // up to which both numbers are exact
    is_valid_ &= is_at_digit();
    double digits = 0;
    double scale = 1;
    while (is_at_digit()) {
      const int digit = number(1, 9);
      if (scale == kFinestScale) continue;
      digits = digits * 10 + digit;
      scale *= 10;
    }
    return digits / scale;
  }

  // Seconds ahead of UTC.
  Int zone() {
    const bool is_behind = rest_.starts_with('-');
    if (skip("Zz") || !skip("+-")) return 0;
    Int seconds = number(2, 23) * kHour;
    if (skip(":") || is_at_digit()) seconds += number(2, 59) * kMinute;
    return is_behind ? -seconds : seconds;
  }

  int number(int digits, int greatest) {
    int value = 0;
    for (; digits > 0 && is_at_digit(); --digits) {
      value = value * 10 + (rest_[0] - '0');
      rest_.remove_prefix(1);
    }
    is_valid_ &= digits == 0 && value <= greatest;
    return value;
  }

  bool skip(std::string_view any_of) {
    if (rest_.empty() || std::ranges::count(any_of, rest_[0]) == 0) return false;
    rest_.remove_prefix(1);
    return true;
  }

  bool is_at_digit() const { return !rest_.empty() && rest_[0] >= '0' && rest_[0] <= '9'; }

  std::string_view rest_;
  double fraction_ = 0;
  bool is_valid_ = true;
};

}  // namespace

Maybe<double> read_iso_time(const String& text) { return IsoReader(text.view()).read(); }

}  // namespace lola
