#include "postgres_values.h"

#include <limits>

namespace lola::sql {
namespace {

enum class Form { Boolean, Number, Json, Text };

struct KnownType {
  Oid scalar;
  Oid array;
  Form form;
};

// The ids of built-in types are the same in every release.
constexpr KnownType kKnownTypes[] = {
    {16, 1000, Form::Boolean},   // boolean
    {21, 1005, Form::Number},    // smallint
    {23, 1007, Form::Number},    // integer
    {20, 1016, Form::Number},    // bigint
    {26, 1028, Form::Number},    // oid
    {700, 1021, Form::Number},   // real
    {701, 1022, Form::Number},   // double precision
    {1700, 1231, Form::Number},  // numeric
    {114, 199, Form::Json},      // json
    {3802, 3807, Form::Json},    // jsonb
    {25, 1009, Form::Text},      // text
    {1042, 1014, Form::Text},    // character
    {1043, 1015, Form::Text},    // character varying
    {869, 1041, Form::Text},     // inet
    {2950, 2951, Form::Text},    // uuid
    {1082, 1182, Form::Text},    // date
    {1114, 1115, Form::Text},    // timestamp
    {1184, 1185, Form::Text},    // timestamp with time zone
};

void write_number(RowPrinter& out, std::string_view text) {
  using Limits = std::numeric_limits<double>;
  if (text == "NaN") return out.real(Limits::quiet_NaN());
  if (text == "Infinity") return out.real(Limits::infinity());
  if (text == "-Infinity") return out.real(-Limits::infinity());
  out.verbatim(text);
}

void write_scalar(RowPrinter& out, Form form, std::string_view text) {
  switch (form) {
    case Form::Boolean:
      return out.boolean(text == "t");
    case Form::Number:
      return write_number(out, text);
    case Form::Json:
      return out.json(text);
    case Form::Text:
      return out.text(text);
  }
}

// Each of these writes the token that `text` starts with, and returns its length.

size_t write_quoted_element(RowPrinter& out, Form form, std::string_view text) {
  std::string element;
  size_t at = 1;
  for (; text.at(at) != '"'; ++at) element += text[at] == '\\' ? text.at(++at) : text[at];
  write_scalar(out, form, element);
  return at + 1;
}

size_t write_bare_element(RowPrinter& out, Form form, std::string_view text) {
  const std::string_view element = text.substr(0, text.find_first_of(",}"));
  if (element == "NULL") {
    out.null();
  } else {
    write_scalar(out, form, element);
  }
  return element.size();
}

size_t write_array_token(RowPrinter& out, Form form, std::string_view text) {
  switch (text.front()) {
    case '{':
      out.verbatim("[");
      return 1;
    case '}':
      out.verbatim("]");
      return 1;
    case ',':
      out.verbatim(",");
      return 1;
    case '"':
      return write_quoted_element(out, form, text);
    default:
      return write_bare_element(out, form, text);
  }
}

// An array looks like {{1,NULL},{"a b",c}}, after its bounds if they do not start at 1.
void write_array(RowPrinter& out, Form form, std::string_view text) {
  text = text.substr(text.find('{'));
  while (!text.empty()) text.remove_prefix(write_array_token(out, form, text));
}

}  // namespace

void write_postgres_value(RowPrinter& out, Oid type, std::string_view text) {
  for (const KnownType& known : kKnownTypes) {
    if (type == known.scalar) return write_scalar(out, known.form, text);
    if (type == known.array) return write_array(out, known.form, text);
  }
  out.text(text);
}

}  // namespace lola::sql
