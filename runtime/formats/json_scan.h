#pragma once

// Reads the usual spellings of JSON values straight from padded text. Each function returns the end
// of the value, or null to leave it to the tokenizer; none accepts what the tokenizer would refuse.

#include <string_view>

#include "lola/shape.h"
#include "lola/string.h"
#include "traces/simd.h"

namespace lola {

// JSON inside a quoted CSV cell has each of its quotes doubled.
enum class Quotes { Single = 1, Doubled = 2 };

inline const char* skip_word(const char* text, std::string_view word) {
  return std::memcmp(text, word.data(), word.size()) == 0 ? text + word.size() : nullptr;
}

inline const char* scan_bool(const char* text, bool& value) {
  value = *text == 't';
  return value ? skip_word(text, "true") : skip_word(text, "false");
}

namespace detail {

inline const char* find_string_stop(const char* text) {
  return find_byte(text, [](Block b) { return (b == '"') | (b == '\\') | (b < ' '); });
}

// Goes on from such a stop, past any UTF-8 characters.
const char* skip_utf8(const char* stop);

}  // namespace detail

// A string without escapes.
template <Quotes Style>
[[gnu::always_inline]] inline const char* scan_string(const char* text, std::string_view& content) {
  constexpr std::string_view kQuote = Style == Quotes::Single ? "\"" : "\"\"";
  const char* begin = skip_word(text, kQuote);
  if (begin == nullptr) return nullptr;
  const char* end = detail::find_string_stop(begin);
  if (*end != '"') [[unlikely]] {
    end = detail::skip_utf8(end);
  }
  content = {begin, end};
  return skip_word(end, kQuote);
}

// Selects a constructor of an enumeration, if it has one of that name.
bool select_named(const Shape& shape, void* object, std::string_view name);

// A value whose shape `is_scalar`.
template <Quotes Style>
const char* scan_scalar(const char* text, const Shape& shape, void* object);

// A number where a String is wanted, as it is written.
const char* scan_number_as_string(const char* text, String& value);

// Also NaN, Infinity and -Infinity.
const char* skip_json_number(const char* text);

// Any value that stays on one line, checked in full, except that its strings may hold bad text.
const char* skip_value(const char* text);

}  // namespace lola
