#include "formats/json_writer.h"

#include <fmt/compile.h>

#include <array>
#include <cmath>

#include "core/shapes.h"
#include "core/utf8.h"
#include "lola/render.h"
#include "lola/string.h"

namespace lola {
namespace {

constexpr size_t kLongestNumber = 32;

constexpr auto kMayNeedEscape = [] {
  std::array<bool, 256> table{};
  std::fill_n(table.begin(), ' ', true);
  table['"'] = table['\\'] = true;
  // The first bytes of the controls that are legal in JSON but that terminals obey.
  table[0x7F] = table[0xC2] = table[0xD8] = table[0xE2] = true;
  return table;
}();

void write_escape(TextBuilder& out, uint32_t code) {
  constexpr std::u32string_view kCharacters = U"\"\\\n\r\t";
  constexpr std::string_view kLetters = "\"\\nrt";
  if (const size_t index = kCharacters.find(code); index != kCharacters.npos) {
    out << '\\' << kLetters[index];
  } else {
    out.commit(fmt::format_to(out.room(6), FMT_COMPILE("\\u{:04x}"), code));
  }
}

void write_escaped(TextBuilder& out, std::string_view text) {
  while (!text.empty()) {
    const unsigned char byte = text[0];
    const size_t escaped = !kMayNeedEscape[byte] ? 0 : byte < 0x80 ? 1 : utf8::control_width(text);
    if (escaped > 0) {
      write_escape(out, utf8::decode(text.substr(0, escaped)));
    } else {
      out << text[0];
    }
    text.remove_prefix(std::max<size_t>(escaped, 1));
  }
}

void write_field(TextBuilder& out, const Field& field, const void* object) {
  write_json(out, *field.slot.shape, at(object, field.slot.offset));
}

void write_members(TextBuilder& out, char opener, const Variant& variant, const void* object) {
  for (const Field& field : variant.fields) {
    out << std::exchange(opener, ',');
    write_json_string(out, field.name);
    out << ':';
    write_field(out, field, object);
  }
  out << '}';
}

void write_positional(TextBuilder& out, const Variant& variant, const void* object) {
  if (variant.fields.size() == 1) return write_field(out, variant.fields[0], object);
  out << '[';
  for (const Field& field : variant.fields) {
    if (&field != variant.fields.data()) out << ',';
    write_field(out, field, object);
  }
  out << ']';
}

void write_data(TextBuilder& out, const Shape& shape, const void* object) {
  const Variant& variant = shape.variants[tag_of(shape, object)];
  if (is_enumeration(shape)) return write_json_string(out, variant.name);
  if (is_record(shape)) return write_members(out, '{', variant, object);
  if (shape.variants.size() == 1) return write_positional(out, variant, object);
  if (is_either(shape)) {
    out << "{\"" << variant.name << "\":";
    write_positional(out, variant, object);
  } else {
    out << "{\"tag\":";
    write_json_string(out, variant.name);
    if (has_named_fields(variant)) return write_members(out, ',', variant, object);
    if (!variant.fields.empty()) write_positional(out << ",\"contents\":", variant, object);
  }
  out << '}';
}

void write_key(TextBuilder& out, const Shape& shape, const void* key) {
  const Kind kind = unboxed(shape).kind;
  const double number =
      kind == Kind::Double ? *static_cast<const double*>(view_boxes(shape, key)) : 0;
  if (std::isnan(number)) {
    out << "\"NaN\"";
  } else if (kind == Kind::String || std::isinf(number)) {
    write_json(out, shape, key);
  } else {
    write_json(out << '"', shape, key);
    out << '"';
  }
}

void write_collection(TextBuilder& out, const Shape& shape, const void* collection) {
  const bool is_object = shape.kind == Kind::Map && is_primitive(*shape.key);
  out << (is_object ? '{' : '[');
  bool is_first = true;
  for_each_entry(shape, collection, [&](const void* key, const void* value) {
    if (!std::exchange(is_first, false)) out << ',';
    if (is_object) {
      write_key(out, *shape.key, key);
      write_json(out << ':', *shape.value, value);
    } else if (shape.kind == Kind::Map) {
      write_json(out << '[', *shape.key, key);
      write_json(out << ',', *shape.value, value);
      out << ']';
    } else {
      write_json(out, *shape.key, key);
    }
  });
  out << (is_object ? '}' : ']');
}

}  // namespace

void write_json_double(TextBuilder& out, double value) {
  if (std::isfinite(value)) {
    out.commit(fmt::format_to(out.room(kLongestNumber), FMT_COMPILE("{}"), value));
  } else {
    out << (std::isnan(value) ? "null" : value > 0 ? "\"+inf\"" : "\"-inf\"");
  }
}

void write_json_string(TextBuilder& out, std::string_view text) {
  bool may_need_escape = false;
  for (const unsigned char byte : text) may_need_escape |= kMayNeedEscape[byte];
  out << '"';
  if (may_need_escape) {
    write_escaped(out, text);
  } else {
    out << text;
  }
  out << '"';
}

void write_json(TextBuilder& out, const Shape& shape, const void* value) {
  switch (shape.kind) {
    case Kind::Bool:
      out << (*static_cast<const bool*>(value) ? "true" : "false");
      return;
    case Kind::Int:
      return write_int(out, *static_cast<const Int*>(value));
    case Kind::Double:
      return write_json_double(out, *static_cast<const double*>(value));
    case Kind::String:
      return write_json_string(out, static_cast<const String*>(value)->view());
    case Kind::Tuple:
      return write_positional(out, shape.variants[0], value);
    case Kind::Data:
      return write_data(out, shape, value);
    case Kind::Maybe:
      if (tag_of(shape, value) == kJust) return write_positional(out, shape.variants[kJust], value);
      out << "null";
      return;
    case Kind::List:
    case Kind::Set:
    case Kind::Map:
      return write_collection(out, shape, value);
    case Kind::Box:
      return write_json(out, unboxed(shape), view_boxes(shape, value));
  }
}

void append_json(std::string& out, const Shape& shape, const void* value) {
  TextBuilder text;
  write_json(text, shape, value);
  out += text.view();
}

}  // namespace lola
