#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "lola/basics.h"

namespace lola {

// The numbers of one column, which may have decimal commas and separators between thousands. Unless
// a flag gives the decimal mark, the first number that has one settles it for the column.
class NumberStyle {
 public:
  NumberStyle(char delimiter, std::optional<char> decimal_mark)
      : delimiter_(delimiter), mark_(decimal_mark), is_given_(decimal_mark.has_value()) {}

  std::optional<char> mark() const { return mark_; }

  // Nothing if the cell holds no such number. Throws Mismatch if it could mean two.
  std::optional<Int> read_int(std::string_view cell);
  std::optional<double> read_double(std::string_view cell);

 private:
  template <class Number, class Parse>
  std::optional<Number> read(std::string_view cell, Parse parse);
  char mark_of(std::string_view cell, bool is_int) const;

  char delimiter_;
  std::optional<char> mark_;
  bool is_given_;
};

}  // namespace lola
