#include "traces/numbers.h"

#include <fast_float/fast_float.h>
#include <fmt/compile.h>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace lola {
namespace {

const char* skip_digits(const char* text) {
  while (is_digit(*text)) ++text;
  return text;
}

bool take(std::string_view& text, char byte) {
  if (!text.starts_with(byte)) return false;
  text.remove_prefix(1);
  return true;
}

bool take_minus_or_plus(std::string_view& text) { return !take(text, '+') && take(text, '-'); }

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits(text.begin(), std::ranges::find_if_not(text, is_digit));
  text.remove_prefix(digits.size());
  return digits;
}

// 0 if there is none. It saturates far beyond the length of any line.
std::optional<Int> take_exponent(std::string_view& text) {
  if (!take(text, 'e') && !take(text, 'E')) return 0;
  const bool is_negative = take_minus_or_plus(text);
  const std::string_view digits = take_digits(text);
  if (digits.empty()) return std::nullopt;
  Int exponent = 0;
  for (const char digit : digits) exponent = std::min(10 * exponent + (digit - '0'), Int{1} << 48);
  return is_negative ? -exponent : exponent;
}

// Digit by digit, since a double would round.
std::optional<Int> parse_decimal_int(std::string_view text) {
  const int sign = take_minus_or_plus(text) ? -1 : 1;
  const std::string_view whole = take_digits(text);
  const std::string_view fraction = take(text, '.') ? take_digits(text) : "";
  const std::optional<Int> exponent = take_exponent(text);
  if (!exponent || !text.empty() || (whole.empty() && fraction.empty())) return std::nullopt;

  Int value = 0;
  Int places = std::ssize(whole) + *exponent;  // left to fill before the point
  for (const std::string_view digits : {whole, fraction}) {
    for (const char digit : digits) {
      if (places-- <= 0) {
        if (digit != '0') return std::nullopt;
      } else if (__builtin_mul_overflow(value, 10, &value) ||
                 __builtin_add_overflow(value, sign * (digit - '0'), &value)) {
        return std::nullopt;
      }
    }
  }
  for (; places > 0 && value != 0; --places) {
    if (__builtin_mul_overflow(value, 10, &value)) return std::nullopt;
  }
  return value;
}

}  // namespace

std::optional<Int> parse_int(std::string_view text) {
  Int value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error == std::errc{} && end == text.end()) return value;
  return parse_decimal_int(text);
}

std::optional<double> parse_double(std::string_view text) {
  if (!text.starts_with("+-")) take(text, '+');
  double value = 0;
  const auto [end, error] = fast_float::from_chars(text.begin(), text.end(), value);
  if (error == std::errc::invalid_argument || end != text.end()) return std::nullopt;
  if (std::isinf(value) && is_digit(text.back())) return std::nullopt;
  return value;
}

void write_int(TextBuilder& out, Int value) {
  constexpr size_t kLongest = 20;
  out.commit(fmt::format_to(out.room(kLongest), FMT_COMPILE("{}"), value));
}

const char* skip_number(const char* text, char decimal_mark) {
  const char* digits = text + (*text == '-' ? 1 : 0);
  const char* end = skip_digits(digits);
  if (!detail::is_whole_part(digits, end)) return nullptr;
  if (*end == decimal_mark) {
    if (!is_digit(end[1])) return nullptr;
    end = skip_digits(end + 1);
  }
  if (!is_exponent(*end)) return end;
  end += end[1] == '+' || end[1] == '-' ? 2 : 1;
  return is_digit(*end) ? skip_digits(end) : nullptr;
}

const char* detail::scan_long_int(const char* text, Int& value) {
  const auto [end, error] = std::from_chars(text, skip_digits(text + 1), value);
  return error == std::errc{} ? end : nullptr;
}

const char* detail::scan_long_double(const char* text, double& value, char decimal_mark) {
  const bool is_negative = *text == '-';
  const char* begin = text + (is_negative ? 1 : 0);
  uint64_t mantissa = 0;
  const char* point = scan_digits(begin, mantissa);
  if (!is_whole_part(begin, point)) return nullptr;
  const bool has_fraction = *point == decimal_mark;
  const char* end = has_fraction ? scan_digits(point + 1, mantissa) : point;
  const size_t decimals = has_fraction ? end - point - 1 : 0;
  if (has_fraction && decimals == 0) return nullptr;
  if (is_exponent(*end)) {
    end = skip_number(text, decimal_mark);
    if (end == nullptr) return nullptr;
  } else if (point - begin + decimals <= kExactDigits) {
    value = exact_double(is_negative, mantissa, decimals);
    return end;
  }
  const fast_float::parse_options options(fast_float::chars_format::general, decimal_mark);
  fast_float::from_chars_advanced(text, end, value, options);
  return std::isinf(value) ? nullptr : end;
}

}  // namespace lola
