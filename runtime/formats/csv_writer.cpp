#include "formats/csv_writer.h"

#include <cmath>
#include <string>

#include "core/shapes.h"
#include "core/utf8.h"
#include "formats/json_writer.h"
#include "lola/render.h"
#include "lola/string.h"

namespace lola {
namespace {

bool is_formula_sign(char byte) { return byte == '=' || byte == '+' || byte == '-' || byte == '@'; }

bool starts_formula(std::string_view text) {
  const size_t first = text.find_first_not_of(' ');
  if (first == text.npos) return false;
  return is_formula_sign(text[first]) || text[first] == '\t' || text[first] == '\r';
}

// Tabs and line breaks are a cell's own; a carriage return by itself would overwrite a line.
size_t escaped_length(std::string_view text) {
  const bool is_plain = text[0] >= ' ' && text[0] <= '~';
  if (is_plain || text[0] == '\t' || text[0] == '\n' || text.starts_with("\r\n")) return 0;
  return utf8::control_width(text);
}

void write_double(TextBuilder& out, double value) {
  if (std::isfinite(value)) return write_json_double(out, value);
  out << (std::isnan(value) ? "NaN" : value > 0 ? "+inf" : "-inf");
}

}  // namespace

void write_csv_text(TextBuilder& out, std::string_view text) {
  // Semicolons and tabs too, as some spreadsheets would start a new cell there.
  const bool is_quoted = text.empty() || text.find_first_of(",;\t\"\r\n") != text.npos;
  if (is_quoted) out << '"';
  const bool is_formula = starts_formula(text);
  if (is_formula) out << '\'';
  // A terminal, and a spreadsheet that expects semicolons, pay no heed to the quotes.
  for (bool seems_a_start = !is_formula; !text.empty();) {
    if (seems_a_start && (is_formula_sign(text[0]) || text.starts_with("trigger at instant"))) {
      out << '\'';
    }
    seems_a_start =
        text[0] == ';' || text[0] == '\n' || (seems_a_start && (text[0] == ' ' || text[0] == '"'));
    const size_t control = escaped_length(text);
    if (control > 0) {
      out << printable(text.substr(0, control));
    } else {
      out << (text[0] == '"' ? "\"\"" : text.substr(0, 1));
    }
    text.remove_prefix(std::max<size_t>(control, 1));
  }
  if (is_quoted) out << '"';
}

void write_csv_cell(TextBuilder& out, const Shape& boxed, const void* object) {
  const Shape& shape = unboxed(boxed);
  const void* value = view_boxes(boxed, object);
  if (shape.kind == Kind::Bool || shape.kind == Kind::Int) return write_json(out, shape, value);
  if (shape.kind == Kind::Double) return write_double(out, *static_cast<const double*>(value));
  if (shape.kind == Kind::String) {
    return write_csv_text(out, static_cast<const String*>(value)->view());
  }
  if (is_enumeration(shape)) return write_csv_text(out, shape.variants[tag_of(shape, value)].name);
  if (shape.kind == Kind::Maybe || is_wrapper(shape)) {
    for (const Field& field : shape.variants[tag_of(shape, value)].fields) {
      write_csv_cell(out, *field.slot.shape, at(value, field.slot.offset));
    }
    return;
  }
  TextBuilder json;
  write_json(json, shape, value);
  write_csv_text(out, json.view());
}

}  // namespace lola
