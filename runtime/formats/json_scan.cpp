#include "formats/json_scan.h"

#include <charconv>

#include "core/shapes.h"
#include "core/utf8.h"
#include "lola/string.h"
#include "traces/numbers.h"

namespace lola {
namespace {

// Deeper values go to the tokenizer, which knows the true limit.
constexpr size_t kMaxSkippedDepth = 32;

const char* skip_spaces(const char* text) {
  while (*text == ' ') ++text;
  return text;
}

const char* skip_escape(const char* text) {
  if (text[1] != 'u') {
    return std::string_view("\"\\/bfnrt").find(text[1]) != std::string_view::npos ? text + 2
                                                                                  : nullptr;
  }
  uint16_t code = 0;
  const char* end = std::from_chars(text + 2, text + 6, code, 16).ptr;
  return end == text + 6 ? end : nullptr;
}

const char* skip_string(const char* text) {
  if (*text++ != '"') return nullptr;
  while (text != nullptr) {
    text = find_byte(text, [](Block b) { return (b == '"') | (b == '\\') | ((b & ~0x1F) == 0); });
    if (*text == '"') return text + 1;
    text = *text == '\\' ? skip_escape(text) : nullptr;
  }
  return nullptr;
}

const char* skip_value(const char* text, size_t depth);

const char* skip_key(const char* text) {
  text = skip_string(text);
  return text != nullptr && *text == ':' ? skip_spaces(text + 1) : nullptr;
}

const char* skip_container(const char* text, char closer, size_t depth) {
  if (depth > kMaxSkippedDepth) return nullptr;
  text = skip_spaces(text + 1);
  if (*text == closer) return text + 1;
  for (;; text = skip_spaces(text + 1)) {
    if (closer == '}') text = skip_key(text);
    if (text != nullptr) text = skip_value(text, depth);
    if (text == nullptr) return nullptr;
    text = skip_spaces(text);
    if (*text != ',') return *text == closer ? text + 1 : nullptr;
  }
}

const char* skip_value(const char* text, size_t depth) {
  switch (*text) {
    case '"':
      return skip_string(text);
    case '{':
      return skip_container(text, '}', depth + 1);
    case '[':
      return skip_container(text, ']', depth + 1);
    case 't':
      return skip_word(text, "true");
    case 'f':
      return skip_word(text, "false");
    case 'n':
      return skip_word(text, "null");
    default:
      return skip_json_number(text);
  }
}

}  // namespace

const char* detail::skip_utf8(const char* stop) {
  while ((*stop & 0x80) != 0) {
    const size_t length = utf8::width({stop, 4});
    if (length == 0) break;
    stop = find_string_stop(stop + length);
  }
  return stop;
}

bool select_named(const Shape& shape, void* object, std::string_view name) {
  const auto found = std::ranges::find(shape.variants, name, &Variant::name);
  if (found == shape.variants.end()) return false;
  const Tag tag = found - shape.variants.begin();
  if (shape.variants.size() > 1) std::memcpy(object, &tag, sizeof tag);
  return true;
}

template <Quotes Style>
const char* scan_scalar(const char* text, const Shape& shape, void* object) {
  std::string_view content;
  switch (shape.kind) {
    case Kind::Bool:
      return scan_bool(text, *static_cast<bool*>(object));
    case Kind::Int:
      return scan_int(text, *static_cast<Int*>(object));
    case Kind::Double:
      return scan_double(text, *static_cast<double*>(object));
    case Kind::String:
      if (*text != '"') return scan_number_as_string(text, *static_cast<String*>(object));
      text = scan_string<Style>(text, content);
      if (text != nullptr) static_cast<String*>(object)->assign_padded(content);
      return text;
    case Kind::Data:
      text = scan_string<Style>(text, content);
      return text != nullptr && select_named(shape, object, content) ? text : nullptr;
    case Kind::Maybe:
      select_variant(shape, object, *text == 'n' ? kNothing : kJust);
      if (*text == 'n') return skip_word(text, "null");
      return scan_scalar<Style>(text, *just_slot(shape).shape, at(object, just_slot(shape).offset));
    case Kind::Box:
      return scan_scalar<Style>(text, unboxed(shape), open_boxes(shape, object));
    default:
      return nullptr;
  }
}

template const char* scan_scalar<Quotes::Single>(const char*, const Shape&, void*);
template const char* scan_scalar<Quotes::Doubled>(const char*, const Shape&, void*);

const char* scan_number_as_string(const char* text, String& value) {
  const char* end = skip_number(text);
  if (end != nullptr) value.assign_padded({text, end});
  return end;
}

const char* skip_json_number(const char* text) {
  if (const char* end = skip_number(text)) return end;
  if (*text == 'N') return skip_word(text, "NaN");
  return skip_word(text + (*text == '-' ? 1 : 0), "Infinity");
}

const char* skip_value(const char* text) { return skip_value(text, 0); }

}  // namespace lola
