#pragma once

#include <functional>
#include <memory>
#include <string_view>

#include "io/csv_number.h"
#include "io/json_parser.h"

namespace lola {

// The cells of one column, read as values of one type.
class CellReader {
 public:
  // Gives the UTF-8 for text that is not, or throws Mismatch.
  using Recode = std::function<std::string(std::string_view)>;

  CellReader(const Shape& shape, char delimiter, std::optional<char> decimal_mark, Recode recode);

  // Reads a cell in the usual spelling straight from padded text, and returns the end of what it
  // read, or null. The caller checks that the cell ends there.
  const char* scan(const char* text, void* object) { return scan(text, shape_, object); }

  // Reads a cell in any spelling, given without its quotes. Throws Mismatch.
  void parse(std::string_view cell, void* object);

 private:
  const char* scan(const char* text, const Shape& shape, void* object);
  const char* scan_text(const char* text, std::string_view& content) const;
  const char* scan_json(const char* text, void* object);
  void parse(std::string_view cell, const Shape& shape, void* object);

  const Shape& shape_;
  char delimiter_;
  NumberStyle numbers_;
  Recode recode_;
  std::unique_ptr<JsonParser> json_;  // for the compound value inside any Maybes and wrappers
};

// The end of a cell that is on one line and that nothing reads, or null.
const char* skip_cell(const char* text, char delimiter);

}  // namespace lola
