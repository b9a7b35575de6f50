#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace lola {

struct CsvDialect {
  char delimiter = ',';
  bool is_padded = false;  // spaces after a delimiter belong to no cell
};

// Splits one row into cells, resuming where it stopped as more of the row arrives.
class CsvRow {
 public:
  explicit CsvRow(CsvDialect dialect = {}) : dialect_(dialect) {}

  // False if `text`, which starts with the row, does not hold all of it yet.
  bool resume(std::string_view text, bool is_final);
  // Makes ready for the next row.
  void clear();

  bool has_begun() const { return scanned_ > 0; }
  // So far, without the line break.
  size_t length() const { return scanned_; }
  size_t length_with_break() const { return scanned_ + break_length_; }

  // Without their quotes.
  std::span<const std::string_view> cells() const { return cells_; }
  // No cell holds more than spaces.
  bool is_blank() const;
  bool has_quotes() const { return has_quotes_; }
  // What is wrong with the row's quotes, or nothing.
  std::string_view flaw() const { return flaw_; }

 private:
  enum class State { CellStart, Bare, Quoted, AfterQuote, Closed };

  void take(char byte);
  void finish();

  CsvDialect dialect_;
  State state_ = State::CellStart;
  size_t scanned_ = 0;
  size_t break_length_ = 0;
  bool has_quotes_ = false;
  std::string_view flaw_;
  std::string contents_;
  std::vector<size_t> cell_ends_;  // in `contents_`
  std::vector<std::string_view> cells_;
};

}  // namespace lola
