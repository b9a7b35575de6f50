#include "lola/timestamp.h"

#include <algorithm>
#include <charconv>
#include <chrono>
#include <ctime>
#include <optional>
#include <string>

namespace lola {
namespace {

constexpr Int kMinute = 60;
constexpr Int kHour = 60 * kMinute;

Maybe<double> time_on(int year, unsigned month, unsigned day, Int seconds, double fraction = 0) {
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

// strptime has no %f, and its %Z passes over any zone. So each is read here, and replaced by the
// same literal in the format and the text: one call must still see the rest, to join %I with %p.
// Gives the fraction of a second, or nothing if the text does not match.
std::optional<double> take_fraction_and_zone(std::string& format, std::string& text) {
  constexpr std::string_view kModifiers = "_-^#0123456789EO";
  constexpr std::string_view kLetters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
  double fraction = 0;
  for (size_t at = format.find('%'); at != std::string::npos; at = format.find('%', at + 1)) {
    const size_t letter = format.find_first_not_of(kModifiers, at + 1);
    if (letter == std::string::npos) break;
    const bool is_zone = format[letter] == 'Z';
    if (!is_zone && format[letter] != 'f') {
      at = letter;
      continue;
    }
    std::tm ignored{};
    const std::string before = format.substr(0, at) + (is_zone ? " " : "");
    const char* rest = ::strptime(text.c_str(), before.c_str(), &ignored);
    if (rest == nullptr) return std::nullopt;
    const size_t begin = rest - text.c_str();
    const std::string field = text.substr(
        begin, text.find_first_not_of(is_zone ? kLetters : "0123456789", begin) - begin);
    if (is_zone ? field != "UTC" && field != "GMT" && field != "Z" : field.empty())
      return std::nullopt;
    if (!is_zone) {
      const std::string decimal = "0." + field;
      std::from_chars(decimal.data(), decimal.data() + decimal.size(), fraction);
    }
    format.replace(at, letter + 1 - at, is_zone ? " |" : "|");
    text.replace(begin, field.size(), "|");
  }
  return fraction;
}

}  // namespace

Maybe<double> read_iso_time(const String& text) { return IsoReader(text.view()).read(); }

Maybe<double> read_time_as(const String& format, const String& text) {
  constexpr int kFirstYear = 1900;
  std::string conversions(format.view()), terminated(text.view());
  const std::optional<double> fraction = take_fraction_and_zone(conversions, terminated);
  if (!fraction) return {};
  std::tm parts{.tm_mday = 1, .tm_year = 1970 - kFirstYear};
  const char* end = ::strptime(terminated.c_str(), conversions.c_str(), &parts);
  if (end != terminated.c_str() + terminated.size() || parts.tm_year > 9999 - kFirstYear) return {};
  return time_on(parts.tm_year + kFirstYear, parts.tm_mon + 1, parts.tm_mday,
                 parts.tm_hour * kHour + parts.tm_min * kMinute + parts.tm_sec - parts.tm_gmtoff,
                 *fraction);
}

}  // namespace lola
