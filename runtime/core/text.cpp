#include "lola/text.h"

#include <algorithm>
#include <charconv>
#include <clocale>
#include <cstdlib>
#include <cwctype>
#include <string>

#include "core/utf8.h"
#include "lola/numbers.h"
#include "lola/render.h"

namespace lola {
namespace {

constexpr std::string_view kSpaces = " \t\n\v\f\r";

size_t bytes_of_first(Int count, std::string_view text) {
  size_t at = 0;
  for (; count > 0 && at < text.size(); --count) {
    do ++at;
    while (at < text.size() && utf8::is_continuation(text[at]));
  }
  return at;
}

std::string_view take_code_point(std::string_view& text) {
  const std::string_view first = text.substr(0, bytes_of_first(1, text));
  text.remove_prefix(first.size());
  return first;
}

std::string_view trimmed(std::string_view text) {
  const size_t first = text.find_first_not_of(kSpaces);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(kSpaces) + 1 - first);
}

// A fixed locale, so that a verdict does not depend on the environment.
locale_t unicode_locale() {
  static const locale_t kLocale = [] {
    const locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    return unicode != nullptr ? unicode : newlocale(LC_CTYPE_MASK, "C", nullptr);
  }();
  return kLocale;
}

String change_case(std::string_view text, wint_t (*change)(wint_t, locale_t)) {
  std::string changed;
  while (!text.empty()) {
    utf8::append(changed, change(utf8::decode(take_code_point(text)), unicode_locale()));
  }
  return String(changed);
}

}  // namespace

Int length(const String& text) { return static_cast<Int>(utf8::length(text.view())); }

String append(const String& front, const String& back) {
  return String(std::string(front.view()).append(back.view()));
}

String concat(const List<String>& parts) {
  std::string whole;
  for (const String& part : parts) whole += part.view();
  return String(whole);
}

String take(Int count, const String& text) {
  return String(text.view().substr(0, bytes_of_first(count, text.view())));
}

String drop(Int count, const String& text) {
  return String(text.view().substr(bytes_of_first(count, text.view())));
}

String reverse(const String& text) {
  std::string_view rest = text.view();
  std::string reversed(rest.size(), '\0');
  while (!rest.empty()) {
    const std::string_view point = take_code_point(rest);
    point.copy(&reversed[rest.size()], point.size());
  }
  return String(reversed);
}

List<String> words(const String& text) {
  const auto is_space = [](char c) { return c == ' ' || (c >= '\t' && c <= '\r'); };
  const std::string_view all = text.view();
  auto found = List<String>::with_capacity(std::ranges::count_if(all, is_space) + 1);
  for (const char* at = all.begin(); at != all.end();) {
    const char* first = std::find_if_not(at, all.end(), is_space);
    at = std::find_if(first, all.end(), is_space);
    if (at != first) found.push_back(String(std::string_view(first, at)));
  }
  return found;
}

List<String> lines(const String& text) {
  List<String> found = split_on(String("\n"), text);
  if (is_empty(found[found.size() - 1])) found.narrow(0, found.size() - 1);
  return found;
}

List<String> split_on(const String& separator, const String& text) {
  List<String> parts;
  std::string_view rest = text.view();
  if (is_empty(separator)) {
    while (!rest.empty()) parts.push_back(String(take_code_point(rest)));
    return parts;
  }
  for (size_t at; (at = rest.find(separator.view())) != std::string_view::npos;) {
    parts.push_back(String(rest.substr(0, at)));
    rest.remove_prefix(at + separator.view().size());
  }
  parts.push_back(String(rest));
  return parts;
}

String strip(const String& text) { return String(trimmed(text.view())); }
String to_upper(const String& text) { return change_case(text.view(), towupper_l); }
String to_lower(const String& text) { return change_case(text.view(), towlower_l); }

Maybe<Int> read_int(const String& text) {
  const std::string_view digits = trimmed(text.view());
  Int number = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), number);
  return error == std::errc() && end == digits.end() ? just(number) : Maybe<Int>{};
}

Maybe<double> read_double(const String& text) {
  const std::string_view digits = trimmed(text.view());
  double number = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), number);
  if (error == std::errc::invalid_argument || end != digits.end()) return {};
  if (error == std::errc()) return just(number);
  // Out of range: strtod rounds to an infinity or to zero, as Haskell's `read` does.
  return just(strtod_l(std::string(digits).c_str(), nullptr, unicode_locale()));
}

String show_at(const Shape& shape, const void* value) { return String(show_value(shape, value)); }

}  // namespace lola
