#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace lola::sql {

// Prints rows as JSON Lines, with values in the forms that a monitor reads. Only whole rows go out.
class RowPrinter {
 public:
  explicit RowPrinter(std::vector<std::string> columns);

  // Calls `write_cell(index)` for each column, to write its value with the functions below.
  void print_row(auto write_cell) {
    row_ = '{';
    for (column_ = 0; column_ < labels_.size(); ++column_) {
      row_ += labels_[column_];
      write_cell(static_cast<int>(column_));
    }
    end_row();
  }

  void null() { row_ += "null"; }
  void boolean(bool value) { row_ += value ? "true" : "false"; }
  void integer(int64_t value);
  void real(double value);
  void text(std::string_view value);
  // As a string in PostgreSQL's form: \x and hexadecimal digits.
  void bytes(std::span<const unsigned char> value);
  // A JSON document, as a value.
  void json(std::string_view document);
  // A number or punctuation that is JSON already.
  void verbatim(std::string_view json) { row_ += json; }

  // Throws an error that names the current column.
  [[noreturn]] void reject(std::string_view problem) const;

  // Call before a wait, so that the monitor can start on the rows so far.
  static void flush() noexcept;
  // Throws if any row was lost.
  static void finish();

 private:
  void end_row();

  std::vector<std::string> columns_;
  std::vector<std::string> labels_;  // what precedes each column's value
  size_t column_ = 0;
  std::string row_;
};

}  // namespace lola::sql
