#pragma once

#include <memory>
#include <string_view>

#include "formats/csv_number.h"
#include "formats/json_parser.h"
#include "lola/string.h"
#include "traces/numbers.h"

namespace lola {

// The cells of one column, read as values of one type.
class CellReader {
 public:
  CellReader(const Shape& shape, const CellOptions& options);

  // Reads a cell in the usual spelling straight from padded text, and returns the end of what it
  // read, or null. The caller checks that the cell ends there.
  const char* scan(const char* text, void* object);

  // Reads a cell in any spelling, given without its quotes. Throws Mismatch.
  void parse(std::string_view cell, void* object);

  bool takes_any_text() const;

 private:
  // The commonest columns have a short cut for cells without quotes.
  enum class Form { Int, Double, String, Constructor, Other };

  static Form form_of(const Shape& shape);
  char bare_mark() const {
    return numbers_.mark() == delimiter_ ? NumberStyle::kNoMark : numbers_.mark();
  }
  const char* find_bare_end(const char* text) const {
    return find_byte(text, [&](Block b) { return (b == delimiters_) | (b < ' '); });
  }
  const char* scan(const char* text, const Shape& shape, void* object);
  const char* scan_text(const char* text, std::string_view& content) const;
  const char* scan_json(const char* text, void* object);
  void parse(std::string_view cell, const Shape& shape, void* object);

  const Shape& shape_;
  const CellOptions& options_;
  Form form_;
  char delimiter_;
  Block delimiters_;
  NumberStyle numbers_;
  std::unique_ptr<JsonParser> json_;  // for the compound value inside any Maybes and wrappers
};

[[gnu::always_inline]] inline const char* CellReader::scan(const char* text, void* object) {
  if (*text == '"' || form_ == Form::Other) return scan(text, shape_, object);
  if (form_ == Form::Int) return scan_int(text, *static_cast<Int*>(object));
  if (form_ == Form::Double) return scan_double(text, *static_cast<double*>(object), bare_mark());
  const char* end = find_bare_end(text);
  if ((*end & 0x80) != 0) return scan(text, shape_, object);
  if (form_ == Form::Constructor) return select_named(shape_, object, {text, end}) ? end : nullptr;
  static_cast<String*>(object)->assign_padded({text, end});
  return end;
}

// The end of a cell that is on one line and that nothing reads, or null.
const char* skip_cell(const char* text, char delimiter);

}  // namespace lola
