#include "formats/csv_cell.h"

#include <fmt/format.h>

#include "core/shapes.h"
#include "core/utf8.h"
#include "text/strings.h"
#include "traces/bad_text.h"
#include "traces/filter.h"
#include "traces/mismatch.h"

namespace lola {
namespace {

std::optional<bool> parse_bool(std::string_view word) {
  const auto is = [&](std::string_view spelling) { return equal_ignoring_case(word, spelling); };
  if (is("true") || is("1") || is("yes") || is("t") || is("y") || is("on")) return true;
  if (is("false") || is("0") || is("no") || is("f") || is("n") || is("off")) return false;
  return std::nullopt;
}

const char* scan_bool_cell(const char* text, bool& value) {
  const char* end = text;
  while (is_digit(*end) || ((*end | 0x20) >= 'a' && (*end | 0x20) <= 'z')) ++end;
  const std::optional<bool> parsed = parse_bool({text, end});
  value = parsed.value_or(false);
  return parsed ? end : nullptr;
}

template <class T>
void store(std::optional<T> value, std::string_view cell, const Shape& shape, void* object) {
  if (!value) throw Mismatch(shape, fmt::format("\"{}\"", excerpt(cell)));
  *static_cast<T*>(object) = *value;
}

const Slot& inner_slot(const Shape& maybe_or_wrapper) {
  return maybe_or_wrapper.variants.back().fields[0].slot;
}

// What is inside any boxes, Maybes and wrappers.
const Shape& content_of(const Shape& boxed) {
  const Shape& shape = unboxed(boxed);
  const bool has_content = shape.kind == Kind::Maybe || is_wrapper(shape);
  return has_content ? content_of(*inner_slot(shape).shape) : shape;
}

bool means_nothing(std::string_view cell, const Shape& maybe) {
  const Shape& shape = content_of(maybe);
  if (shape.kind == Kind::String) return cell.empty();
  const std::string_view word = trimmed(cell);
  const bool is_constructor = std::ranges::count(shape.variants, word, &Variant::name) > 0;
  return word.empty() || (equal_ignoring_case(word, "null") && !is_constructor);
}

// The first of `stop` or a control character, past any UTF-8 characters.
const char* find_text_end(const char* text, char stop) {
  for (const Block stops = splat(stop);;) {
    text = find_byte(text, [&](Block b) { return (b == stops) | (b < ' '); });
    const size_t length = (*text & 0x80) != 0 ? utf8::width({text, 4}) : 0;
    if (length == 0) return text;
    text += length;
  }
}

}  // namespace

const char* skip_cell(const char* text, char delimiter) {
  const auto find = [](const char* from, Block stops) {
    return find_byte(from,
                     [&](Block b) { return (b == stops) | (b == '\n') | (b == '\r') | (b == 0); });
  };
  if (*text != '"') return find(text, splat(delimiter));
  while (*text == '"') {
    text = find(text + 1, splat('"'));
    if (*text++ != '"') return nullptr;
  }
  return text;
}

CellReader::CellReader(const Shape& shape, const CellOptions& options)
    : shape_(shape),
      options_(options),
      form_(form_of(shape)),
      delimiter_(options.delimiter),
      delimiters_(splat(options.delimiter)),
      numbers_(options) {}

CellReader::Form CellReader::form_of(const Shape& shape) {
  if (shape.kind == Kind::Int) return Form::Int;
  if (shape.kind == Kind::Double) return Form::Double;
  if (shape.kind == Kind::String) return Form::String;
  return is_enumeration(shape) ? Form::Constructor : Form::Other;
}

const char* CellReader::scan(const char* text, const Shape& shape, void* object) {
  if (shape.kind == Kind::Box) return scan(text, unboxed(shape), open_boxes(shape, object));
  if (shape.kind == Kind::String || is_enumeration(shape)) {
    std::string_view content;
    const char* end = scan_text(text, content);
    if (end == nullptr) return nullptr;
    if (shape.kind != Kind::String) return select_named(shape, object, content) ? end : nullptr;
    static_cast<String*>(object)->assign_padded(content);
    return end;
  }
  if (shape.kind == Kind::Maybe) {
    if (*text == delimiter_ || *text == '\n' || *text == '\r') {
      select_variant(shape, object, kNothing);
      return text;
    }
    if (text[0] == '"' && text[1] == '"') return nullptr;
    select_variant(shape, object, kJust);
    return scan(text, *inner_slot(shape).shape, at(object, inner_slot(shape).offset));
  }
  if (is_wrapper(shape)) {
    return scan(text, *inner_slot(shape).shape, at(object, inner_slot(shape).offset));
  }

  const bool is_quoted = *text == '"';
  if (is_quoted) ++text;
  const char* end = nullptr;
  if (shape.kind == Kind::Int) {
    end = scan_int(text, *static_cast<Int*>(object));
  } else if (shape.kind == Kind::Double) {
    end =
        scan_double(text, *static_cast<double*>(object), is_quoted ? numbers_.mark() : bare_mark());
  } else if (shape.kind == Kind::Bool) {
    end = scan_bool_cell(text, *static_cast<bool*>(object));
  } else if (is_quoted) {
    end = scan_json(text, object);
  }
  return end != nullptr && is_quoted ? skip_word(end, "\"") : end;
}

const char* CellReader::scan_text(const char* text, std::string_view& content) const {
  if (*text != '"') {
    content = {text, find_text_end(text, delimiter_)};
    return content.end();
  }
  content = {text + 1, find_text_end(text + 1, '"')};
  return skip_word(content.end(), "\"");
}

const char* CellReader::scan_json(const char* text, void* object) {
  if (json_ == nullptr || (*text != '{' && *text != '[')) return nullptr;
  const auto [end, line_breaks] = json_->match(text, object);
  return line_breaks == 0 ? end : nullptr;
}

void CellReader::parse(std::string_view cell, void* object) {
  if (utf8::is_valid(cell)) return parse(cell, shape_, object);
  if (options_.replaces_bad_text) return parse(with_bad_text_replaced(cell), shape_, object);
  const std::optional<std::string> recoded = from_windows_1252(cell);
  if (recoded &&
      options_.warn(
          "the text is not UTF-8, so it is read as Windows-1252; --encoding names another")) {
    return parse(*recoded, shape_, object);
  }
  if (is_scalar(content_of(shape_))) throw bad_text(flaw_of(cell));
  parse(cell, shape_, object);  // as JSON, in which the bad text may not be read
}

bool CellReader::takes_any_text() const { return content_of(shape_).kind == Kind::String; }

void CellReader::parse(std::string_view cell, const Shape& shape, void* object) {
  if (shape.kind == Kind::Box) return parse(cell, unboxed(shape), open_boxes(shape, object));
  if (shape.kind == Kind::String) return static_cast<String*>(object)->assign(cell);
  const std::string_view word = trimmed(cell);
  if (shape.kind == Kind::Maybe) {
    const bool is_nothing = means_nothing(cell, shape);
    select_variant(shape, object, is_nothing ? kNothing : kJust);
    if (is_nothing) return;
  }
  if (shape.kind == Kind::Maybe || is_wrapper(shape)) {
    return parse(cell, *inner_slot(shape).shape, at(object, inner_slot(shape).offset));
  }
  if (word.empty()) throw Mismatch(shape, "an empty cell");
  if (shape.kind == Kind::Int) return store(numbers_.read_int(word), word, shape, object);
  if (shape.kind == Kind::Double) return store(numbers_.read_double(word), word, shape, object);
  if (shape.kind == Kind::Bool) return store(parse_bool(word), word, shape, object);
  if (is_enumeration(shape)) return select_variant(shape, object, tag_named(shape, word));

  if (json_ == nullptr) {
    const Input whole{.slot = {&shape, 0}};
    json_ = std::make_unique<JsonParser>(Schema(&whole, 1), Quotes::Doubled,
                                         options_.replaces_bad_text);
  }
  json_->parse(word, object);
}

}  // namespace lola
