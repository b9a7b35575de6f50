#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "lola/basics.h"

namespace lola {

struct CellOptions {
  char delimiter;
  std::optional<char> decimal_mark;
  // Is told of a reading that is likely but not certain, and says whether anyone will hear of it.
  std::function<bool(const std::string& warning)> warn;
  bool replaces_bad_text = false;
};

// The numbers of one column, which may have decimal commas and separators between thousands. Unless
// a flag gives the decimal mark, the first number that has one settles it for the column.
class NumberStyle {
 public:
  // Stands for a mark that is not settled. As a digit, it is never found where digits end.
  static constexpr char kNoMark = '0';

  explicit NumberStyle(const CellOptions& options)
      : options_(options), mark_(options.decimal_mark.value_or(kNoMark)) {}

  char mark() const { return mark_; }

  // Nothing if the cell holds no such number. Throws Mismatch if it could mean two.
  std::optional<Int> read_int(std::string_view cell);
  std::optional<double> read_double(std::string_view cell);

 private:
  template <class Number, class Parse>
  std::optional<Number> read(std::string_view written, Parse parse);
  char mark_of(std::string_view cell, bool is_int) const;

  const CellOptions& options_;
  char mark_;
};

}  // namespace lola
