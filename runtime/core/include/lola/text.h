#pragma once

// Operations on strings. Lengths and positions count code points.

#include "lola/list.h"
#include "lola/maybe.h"
#include "lola/shape.h"
#include "lola/string.h"

namespace lola {

Int length(const String& text);
inline bool is_empty(const String& text) { return text.view().empty(); }
String append(const String& front, const String& back);
String concat(const List<String>& parts);
String take(Int count, const String& text);
String drop(Int count, const String& text);
String reverse(const String& text);

inline bool is_prefix(const String& part, const String& text) {
  return text.view().starts_with(part.view());
}
inline bool is_suffix(const String& part, const String& text) {
  return text.view().ends_with(part.view());
}
inline bool is_infix(const String& part, const String& text) {
  return text.view().find(part.view()) != std::string_view::npos;
}

List<String> words(const String& text);
List<String> lines(const String& text);
// An empty separator gives the code points.
List<String> split_on(const String& separator, const String& text);
String strip(const String& text);
String to_upper(const String& text);
String to_lower(const String& text);

Maybe<Int> read_int(const String& text);
Maybe<double> read_double(const String& text);

String show_at(const Shape& shape, const void* value);

template <class T>
String show(const T& value, const Shape& shape) {
  return show_at(shape, &value);
}

template <size_t N>
struct TextLiteral {
  // NOLINTNEXTLINE(google-explicit-constructor): a literal operator's argument converts to it
  constexpr TextLiteral(const char (&text)[N]) {
    for (size_t i = 0; i < N; ++i) bytes[i] = text[i];
  }
  char bytes[N] = {};
};

namespace literals {

template <TextLiteral Text>
const String& operator""_s() {
  if constexpr (sizeof Text.bytes <= String::kInlineCapacity + 1) {
    static constexpr String kText(Text.bytes);
    return kText;
  } else {
    // Never destroyed, so that a monitor may run in a static object's destructor.
    static const auto* const kText =
        new String(std::string_view(Text.bytes, sizeof Text.bytes - 1));
    return *kText;
  }
}

}  // namespace literals
}  // namespace lola
