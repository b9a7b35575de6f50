// Times written by a format. The date library does the calendar. Its own parser is not used, since
// it lacks %s and refuses much that logs hold and strptime takes: a padded day, a date in part.

#include <date/date.h>
#include <date/iso_week.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>
#include <span>
#include <string>

#include "lola/timestamp.h"
#include "text/strings.h"

namespace lola {
namespace {

constexpr auto kMonthNames =
    std::to_array<std::string_view>({"January", "February", "March", "April", "May", "June", "July",
                                     "August", "September", "October", "November", "December"});
constexpr auto kWeekdayNames = std::to_array<std::string_view>(
    {"Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"});
constexpr auto kHalvesOfDay = std::to_array<std::string_view>({"AM", "PM"});

// From the start of the year 0 to the end of 9999.
constexpr Int kFirstEpochSecond = -62'167'219'200;
constexpr Int kLastEpochSecond = 253'402'300'799;

// What a text says of a date, which may be more than is needed or less.
struct DateFields {
  struct Week {
    int number;
    date::weekday first_day;
  };

  // The day of the month decides, failing that the day of the year, and failing that the week.
  std::optional<date::sys_days> resolve() const {
    const date::year in(calendar_year().value_or(iso_year.value_or(1970)));
    if (month && day) return in_month(in);
    if (day_of_year) {
      if (*day_of_year == 366 && !in.is_leap()) return std::nullopt;
      return date::sys_days(in / date::January / 1) + date::days(*day_of_year - 1);
    }
    if (iso_week_number) return in_iso_week(iso_year.value_or(static_cast<int>(in)));
    return week ? in_week(in) : in_month(in);
  }

  std::optional<int> calendar_year() const {
    if (year) return year;
    if (century) return *century * 100 + short_year.value_or(0);
    return short_year ? std::optional(widened(*short_year)) : std::nullopt;
  }

  std::optional<date::sys_days> in_month(date::year in) const {
    const date::year_month_day named = in / month.value_or(1) / day.value_or(1);
    return named.ok() ? std::optional<date::sys_days>(named) : std::nullopt;
  }

  std::optional<date::sys_days> in_iso_week(int in) const {
    const iso_week::year_weeknum_weekday named(
        iso_week::year(in), iso_week::weeknum(*iso_week_number), weekday.value_or(date::Monday));
    return named.ok() ? std::optional<date::sys_days>(named) : std::nullopt;
  }

  // Week 0 is what comes before the year's first whole week.
  std::optional<date::sys_days> in_week(date::year in) const {
    const date::sys_days start =
        date::sys_days(in / date::January / week->first_day[1]) + date::weeks(week->number - 1);
    const date::sys_days named =
        weekday ? start + (*weekday - week->first_day)
                : std::max<date::sys_days>(start, date::sys_days(in / date::January / 1));
    return date::year_month_day(named).year() == in ? std::optional(named) : std::nullopt;
  }

  // As POSIX has it, from 1969 to 2068.
  static int widened(int short_year) { return short_year + (short_year >= 69 ? 1900 : 2000); }

  std::optional<int> year, century, short_year, month, day, day_of_year, iso_year, iso_week_number;
  std::optional<Week> week;
  std::optional<date::weekday> weekday;
};

class FormatReader {
 public:
  explicit FormatReader(std::string_view text) : rest_(text) {}

  Maybe<double> read(std::string_view format) {
    follow(format);
    if (!is_valid_ || !rest_.empty()) return {};
    if (epoch_seconds_) {
      const double magnitude = static_cast<double>(*epoch_seconds_) + fraction_;
      return just(is_before_epoch_ ? 0 - magnitude : magnitude);
    }
    const std::optional<date::sys_days> day = date_.resolve();
    if (!day) return {};
    const std::chrono::hours hour(hour_ + (has_12_hours_ && is_afternoon_ ? 12 : 0));
    const date::sys_seconds time =
        *day + hour + std::chrono::minutes(minute_) + std::chrono::seconds(second_) - offset_;
    return just(static_cast<double>(time.time_since_epoch().count()) + fraction_);
  }

 private:
  void follow(std::string_view format) {
    // They say how to write a field, and make no difference to reading it.
    constexpr std::string_view kModifiers = "_-^#:0123456789EO";
    for (size_t at = 0; is_valid_ && at < format.size(); ++at) {
      if (is_blank(format[at])) {
        take_while(is_blank);
      } else if (format[at] != '%') {
        is_valid_ = skip(format[at]);
      } else {
        at = format.find_first_not_of(kModifiers, at + 1);
        is_valid_ = at != std::string_view::npos;
        if (is_valid_) convert(format[at]);
      }
    }
  }

  void convert(char conversion) {
    switch (conversion) {
        // clang-format off
      case 'Y': date_.year = number(0, 9999); break;
      case 'C': date_.century = number(0, 99); break;
      case 'y': date_.short_year = number(0, 99); break;
      case 'm': date_.month = number(1, 12); break;
      case 'b': case 'B': case 'h': date_.month = name(kMonthNames) + 1; break;
      case 'd': case 'e': date_.day = number(1, 31); break;
      case 'j': date_.day_of_year = number(1, 366); break;

      case 'G': date_.iso_year = number(0, 9999); break;
      case 'g': date_.iso_year = DateFields::widened(number(0, 99)); break;
      case 'V': date_.iso_week_number = number(0, 53); break;
      case 'U': date_.week = {number(0, 53), date::Sunday}; break;
      case 'W': date_.week = {number(0, 53), date::Monday}; break;
      case 'a': case 'A': date_.weekday = date::weekday(name(kWeekdayNames)); break;
      case 'u': date_.weekday = date::weekday(number(1, 7)); break;
      case 'w': date_.weekday = date::weekday(number(0, 6)); break;

      case 'H': case 'k': hour_ = number(0, 23); has_12_hours_ = false; break;
      case 'I': case 'l': hour_ = number(1, 12) % 12; has_12_hours_ = true; break;
      case 'p': case 'P': is_afternoon_ = name(kHalvesOfDay) == 1; break;
      case 'M': minute_ = number(0, 59); break;
      case 'S': second_ = number(0, 61); break;
      case 'f': read_fraction(); break;
      case 's': read_epoch_seconds(); break;
      case 'z': read_offset(); break;
      case 'Z': read_zone(); break;

      case 'c': follow("%a %b %e %T %Y"); break;
      case 'D': case 'x': follow("%m/%d/%y"); break;
      case 'F': follow("%Y-%m-%d"); break;
      case 'r': follow("%I:%M:%S %p"); break;
      case 'R': follow("%H:%M"); break;
      case 'T': case 'X': follow("%H:%M:%S"); break;
      case 'n': case 't': follow(" "); break;
      case '%': is_valid_ = skip('%'); break;
      default: is_valid_ = false;
        // clang-format on
    }
  }

  // Takes no digit that must put it out of range, so "%H%M" reads "930" as half past nine.
  int number(int least, int greatest) {
    take_while(is_blank);
    is_valid_ &= is_at_digit();
    int value = 0;
    for (int room = greatest; room > 0 && value * 10 <= greatest && is_at_digit(); room /= 10)
      value = value * 10 + take_digit();
    is_valid_ &= least <= value && value <= greatest;
    return value;
  }

  // The position of a name, written in full or by its first three letters.
  int name(std::span<const std::string_view> names) {
    for (size_t i = 0; i < names.size(); ++i) {
      for (const std::string_view spelling : {names[i], names[i].substr(0, 3)}) {
        if (!equal_ignoring_case(rest_.substr(0, spelling.size()), spelling)) continue;
        rest_.remove_prefix(spelling.size());
        return static_cast<int>(i);
      }
    }
    is_valid_ = false;
    return 0;
  }

  void read_fraction() {
    const std::string_view digits = take_while(is_digit);
    is_valid_ = !digits.empty();
    const std::string decimal = std::string("0.").append(digits);
    std::from_chars(decimal.data(), decimal.data() + decimal.size(), fraction_);
  }

  void read_epoch_seconds() {
    is_before_epoch_ = skip('-');
    const std::string_view digits = take_while(is_digit);
    Int& seconds = epoch_seconds_.emplace();
    is_valid_ = std::from_chars(digits.begin(), digits.end(), seconds).ec == std::errc() &&
                seconds <= (is_before_epoch_ ? -kFirstEpochSecond : kLastEpochSecond);
  }

  void read_offset() {
    take_while(is_blank);
    offset_ = {};
    if (skip('Z')) return;
    const bool is_behind = skip('-');
    is_valid_ = is_behind || skip('+');
    const int hours = two_digits();
    if (rest_.size() > 1 && is_digit(rest_[1])) skip(':');
    const int minutes = is_at_digit() ? two_digits() : 0;
    is_valid_ &= minutes < 60;
    offset_ = std::chrono::minutes((hours * 60 + minutes) * (is_behind ? -1 : 1));
  }

  // Other abbreviations are ambiguous.
  void read_zone() {
    take_while(is_blank);
    const std::string_view zone = take_while(
        [](char byte) { return (byte >= 'A' && byte <= 'Z') || (byte >= 'a' && byte <= 'z'); });
    is_valid_ = zone == "UTC" || zone == "GMT" || zone == "Z";
  }

  int two_digits() {
    is_valid_ &= rest_.size() > 1 && is_digit(rest_[0]) && is_digit(rest_[1]);
    if (!is_valid_) return 0;
    const int tens = take_digit();
    return tens * 10 + take_digit();
  }

  int take_digit() {
    const int digit = rest_[0] - '0';
    rest_.remove_prefix(1);
    return digit;
  }

  std::string_view take_while(bool (*holds)(char)) {
    const std::string_view taken(rest_.begin(), std::ranges::find_if_not(rest_, holds));
    rest_.remove_prefix(taken.size());
    return taken;
  }

  bool skip(char byte) {
    if (!rest_.starts_with(byte)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  static bool is_blank(char byte) { return is_space(byte) || byte == '\v' || byte == '\f'; }
  bool is_at_digit() const { return !rest_.empty() && is_digit(rest_[0]); }

  std::string_view rest_;
  bool is_valid_ = true;

  DateFields date_;
  int hour_ = 0;
  int minute_ = 0;
  int second_ = 0;
  double fraction_ = 0;
  bool has_12_hours_ = false;
  bool is_afternoon_ = false;
  std::chrono::minutes offset_{};  // ahead of UTC
  // It names an instant, whatever else the text says. Its sign is that of the fraction too.
  std::optional<Int> epoch_seconds_;
  bool is_before_epoch_ = false;
};

}  // namespace

Maybe<double> read_time_as(const String& format, const String& text) {
  return FormatReader(text.view()).read(format.view());
}

}  // namespace lola
