#include "formats/csv_number.h"

#include <fmt/format.h>

#include <algorithm>
#include <type_traits>

#include "text/strings.h"
#include "traces/mismatch.h"
#include "traces/numbers.h"

namespace lola {
namespace {

char other_mark(char mark) { return mark == '.' ? ',' : '.'; }

// Whether `whole` is digits in threes, such as -12,345,678.
bool is_grouped(std::string_view whole, char separator) {
  if (whole.starts_with('-') || whole.starts_with('+')) whole.remove_prefix(1);
  if (whole.size() < 5 || whole.size() % 4 == 0 || whole[0] == '0') return false;
  for (size_t i = 0; i < whole.size(); ++i) {
    if ((whole.size() - i) % 4 == 0 ? whole[i] != separator : !is_digit(whole[i])) return false;
  }
  return true;
}

// Without what only some locales write: a true minus sign, and spaces or apostrophes between
// thousands.
std::string delocalised(std::string_view cell) {
  constexpr std::pair<std::string_view, char> kSpellings[] = {
      {"\u2212", '-'}, {"\u00A0", ' '}, {"\u202F", ' '}, {"'", ' '}, {"\u2019", ' '}};
  std::string number;
  while (!cell.empty()) {
    const auto* local = std::ranges::find_if(
        kSpellings, [&](const auto& spelling) { return cell.starts_with(spelling.first); });
    const bool is_local = local != std::end(kSpellings);
    number += is_local ? local->second : cell[0];
    cell.remove_prefix(is_local ? local->first.size() : 1);
  }
  const size_t whole_size = std::min(number.find_first_of(".,"), number.size());
  std::string whole = number.substr(0, whole_size);
  if (is_grouped(whole, ' ')) std::erase(whole, ' ');
  return number.replace(0, whole_size, whole);
}

// With a decimal point and no separators, if those it has are in their places.
std::string plain(std::string_view cell, char mark) {
  std::string number(cell);
  const std::string_view whole = cell.substr(0, cell.find(mark));
  if (cell.find(other_mark(mark), whole.size()) != cell.npos) return "";
  if (whole.find(other_mark(mark)) != whole.npos && !is_grouped(whole, other_mark(mark))) return "";
  std::erase(number, other_mark(mark));
  std::ranges::replace(number, mark, '.');
  return number;
}

[[noreturn]] void ask_for_flag(std::string_view cell, std::string_view problem) {
  throw Mismatch(
      fmt::format("{} {}; pass --decimal point or --decimal comma", excerpt(cell), problem));
}

}  // namespace

char NumberStyle::mark_of(std::string_view cell, bool is_int) const {
  if (options_.decimal_mark) return mark_;
  const char last = cell[cell.find_last_of(".,")];
  const bool is_repeated = std::ranges::count(cell, last) > 1;
  const char mark = is_repeated ? other_mark(last) : last;
  if (mark_ == mark || !parse_double(plain(cell, mark))) return mark;
  if (mark_ != kNoMark)
    ask_for_flag(cell, "does not have the decimal mark of the numbers above it");

  // Only a number such as 1.234 or 1,234 has two readings.
  if (is_repeated || !is_grouped(cell, last)) return mark;
  const char delimiter = options_.delimiter;
  if (mark == '.' && delimiter == ',') return mark;
  // An Int would hardly be written with three decimals, and a decimal comma goes with semicolons.
  if (is_int || (mark == ',' && delimiter != ';'))
    ask_for_flag(cell, "may have decimals or thousands");
  if (mark == '.' && delimiter == ';') {
    options_.warn(
        "a point is read as the decimal mark; if it separates thousands, pass --decimal comma");
  }
  return mark;
}

template <class Number, class Parse>
std::optional<Number> NumberStyle::read(std::string_view written, Parse parse) {
  const std::string cell = delocalised(written);
  if (cell.find_first_of(".,") == cell.npos) return parse(cell);
  const char mark = mark_of(cell, std::is_same_v<Number, Int>);
  const std::optional<Number> number = parse(plain(cell, mark));
  if (number) mark_ = mark;
  return number;
}

std::optional<Int> NumberStyle::read_int(std::string_view cell) {
  return read<Int>(cell, parse_int);
}

std::optional<double> NumberStyle::read_double(std::string_view cell) {
  return read<double>(cell, parse_double);
}

}  // namespace lola
