#include <array>
#include <charconv>
#include <cmath>

#include "core/shapes.h"
#include "core/text_builder.h"
#include "lola/render.h"
#include "lola/string.h"

namespace lola {
namespace {

// An argument of a constructor needs parentheses around it unless it is atomic.
enum class Place { Alone, Argument };

void show(TextBuilder& out, const Shape& shape, const void* value, Place place);

// Positional from 0.1 up to 10^7, scientific elsewhere, and always with a fraction.
void show_double(TextBuilder& out, double value) {
  if (std::isnan(value) || std::isinf(value)) {
    out << (std::isnan(value) ? "NaN" : value > 0 ? "Infinity" : "-Infinity");
    return;
  }
  const bool is_positional = value == 0 || (std::abs(value) >= 0.1 && std::abs(value) < 1e7);
  const auto format = is_positional ? std::chars_format::fixed : std::chars_format::scientific;
  std::array<char, 32> buffer{};
  const std::string_view text(buffer.data(),
                              std::to_chars(buffer.begin(), buffer.end(), value, format).ptr);
  const std::string_view mantissa = text.substr(0, text.find('e'));
  out << mantissa << (mantissa.find('.') == mantissa.npos ? ".0" : "");
  if (!is_positional)
    out << 'e' << std::to_string(std::stoi(std::string(text.substr(mantissa.size() + 1))));
}

void show_string(TextBuilder& out, std::string_view text) {
  static constexpr std::array<std::string_view, ' '> kControlNames{
      "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "a",   "b",   "t",   "n",
      "v",   "f",   "r",   "SO",  "SI",  "DLE", "DC1", "DC2", "DC3", "DC4", "NAK",
      "SYN", "ETB", "CAN", "EM",  "SUB", "ESC", "FS",  "GS",  "RS",  "US"};
  out << '"';
  for (size_t i = 0; i < text.size(); ++i) {
    const unsigned char byte = text[i];
    if (byte < ' ') {
      out << '\\' << kControlNames[byte];
      if (text.substr(i).starts_with("\x0EH")) out << "\\&";  // or it would read back as \SOH
    } else if (byte == 0x7F) {
      out << "\\DEL";
    } else {
      out << (byte == '"' || byte == '\\' ? "\\" : "") << text[i];
    }
  }
  out << '"';
}

void show_fields(TextBuilder& out, const Variant& variant, const void* object,
                 std::string_view separator, Place place) {
  for (const Field& field : variant.fields) {
    if (&field != variant.fields.data()) out << separator;
    if (!field.name.empty()) out << field.name << " = ";
    show(out, *field.slot.shape, at(object, field.slot.offset), place);
  }
}

void show_constructor(TextBuilder& out, const Variant& variant, const void* object) {
  out << variant.name;
  if (has_named_fields(variant)) {
    show_fields(out << " {", variant, object, ", ", Place::Alone);
    out << '}';
  } else if (!variant.fields.empty()) {
    show_fields(out << ' ', variant, object, " ", Place::Argument);
  }
}

void show_collection(TextBuilder& out, const Shape& shape, const void* collection) {
  out << (shape.kind == Kind::List ? "[" : "fromList [");
  std::string_view separator;
  for_each_entry(shape, collection, [&](const void* key, const void* value) {
    out << std::exchange(separator, ",");
    if (shape.kind != Kind::Map) return show(out, *shape.key, key, Place::Alone);
    show(out << '(', *shape.key, key, Place::Alone);
    show(out << ',', *shape.value, value, Place::Alone);
    out << ')';
  });
  out << ']';
}

bool is_atomic(const Shape& shape, const void* value) {
  switch (shape.kind) {
    case Kind::Int:
      return *static_cast<const Int*>(value) >= 0;
    case Kind::Double: {
      const double number = *static_cast<const double*>(value);
      return std::isnan(number) || !std::signbit(number);
    }
    case Kind::Data:
    case Kind::Maybe:
      return shape.variants[tag_of(shape, value)].fields.empty();
    default:
      return shape.kind != Kind::Set && shape.kind != Kind::Map;
  }
}

void show(TextBuilder& out, const Shape& shape, const void* value, Place place) {
  if (place == Place::Argument && !is_atomic(shape, value)) {
    show(out << '(', shape, value, Place::Alone);
    out << ')';
    return;
  }
  switch (shape.kind) {
    case Kind::Bool:
      out << (*static_cast<const bool*>(value) ? "True" : "False");
      return;
    case Kind::Int:
      out << std::to_string(*static_cast<const Int*>(value));
      return;
    case Kind::Double:
      return show_double(out, *static_cast<const double*>(value));
    case Kind::String:
      return show_string(out, static_cast<const String*>(value)->view());
    case Kind::Tuple:
      show_fields(out << '(', shape.variants[0], value, ",", Place::Alone);
      out << ')';
      return;
    case Kind::Data:
    case Kind::Maybe:
      return show_constructor(out, shape.variants[tag_of(shape, value)], value);
    case Kind::List:
    case Kind::Set:
    case Kind::Map:
      return show_collection(out, shape, value);
    case Kind::Box:
      return show(out, unboxed(shape), view_boxes(shape, value), place);
  }
}

}  // namespace

std::string show_value(const Shape& shape, const void* value) {
  TextBuilder out;
  show(out, shape, value, Place::Alone);
  return std::string(out.view());
}

}  // namespace lola
