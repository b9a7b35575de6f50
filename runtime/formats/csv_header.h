#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/csv_row.h"
#include "traces/event_reader.h"
#include "traces/mismatch.h"

namespace lola {

// Where a value is in the table: in one column, spread over several, or nowhere.
struct CsvBinding {
  std::string path;
  Slot slot;
  std::optional<size_t> column;
  std::vector<CsvBinding> fields;  // of a record, or a Maybe of one, in the columns `path.field`
};

struct CsvHeader {
  CsvDialect dialect;
  std::vector<std::string> names;
  std::vector<std::string> spellings;  // the names before any change of encoding
  std::vector<CsvBinding> bindings;    // one per input
};

// Whether the row that starts `text` is like `a, b, c`.
bool is_padded(std::string_view text, char delimiter);

// Reads a row as a header, to see whether it is one.
class HeaderCandidate {
 public:
  HeaderCandidate(const CsvRow& row, CsvDialect dialect, Schema schema);

  const CsvHeader& header() const { return header_; }
  // Why the schema cannot be read under this header.
  const std::optional<Mismatch>& objection() const { return objection_; }
  size_t columns_found() const { return columns_found_; }
  // Only the first cell holds text.
  bool looks_like_title() const;
  bool is_better_than(const HeaderCandidate& other) const;

 private:
  CsvBinding bind(const std::string& path, Slot slot, bool is_required);
  std::optional<size_t> find_column(std::string_view path);
  bool has_columns_under(std::string_view path) const;

  CsvHeader header_;
  std::optional<Mismatch> objection_;
  size_t columns_found_ = 0;
};

// Looks for the header at the top of a table, under any title, and so finds the delimiter.
class HeaderSearch {
 public:
  HeaderSearch(Schema schema, std::optional<char> delimiter);

  // The best reading of the row that starts `text`, and its length; nothing if it has not arrived.
  struct Reading {
    HeaderCandidate candidate;
    size_t length;
    size_t length_with_break;
    bool is_blank;
  };
  std::optional<Reading> read_row(std::string_view text, bool is_final);

  enum class Verdict { Header, Title, Hopeless };
  Verdict judge(const HeaderCandidate& candidate, uint64_t line);

  // The row that came nearest to being a header, if there was any.
  struct Miss {
    HeaderCandidate candidate;
    uint64_t line;
  };
  const std::optional<Miss>& nearest_miss() const { return nearest_miss_; }

  // Whether what was taken for a title could as well be rows of this table.
  bool has_passed_rows_of(const CsvHeader& header) const {
    return widest_title_ >= header.names.size();
  }

 private:
  struct Attempt {
    char delimiter;
    CsvRow row;
  };

  Schema schema_;
  std::vector<Attempt> attempts_;
  size_t complete_attempts_ = 0;
  std::optional<Miss> nearest_miss_;
  size_t widest_title_ = 0;
  size_t titles_ = 0;
};

}  // namespace lola
