#pragma once

#include <array>
#include <deque>
#include <span>
#include <vector>

#include "formats/csv_cell.h"
#include "formats/csv_header.h"
#include "formats/csv_later_header.h"

namespace lola {

// Turns the rows under one header into events.
class CsvTable {
 public:
  CsvTable(CsvHeader header, Schema schema, CellOptions options);

  const CsvHeader& header() const { return header_; }

  const HeaderNames& names() const { return names_; }

  // Whether these cells are the header again, though they may read as an event. One name alone is
  // too little to go by, and so are names that pass for numbers, Bools or constructors.
  bool is_header_in_disguise(std::span<const std::string_view> cells) const {
    return can_disguise_header_ && names_.are_all_in(cells);
  }

  // Whether a row of empty cells is an event, rather than a spacer.
  bool reads_empty_rows() const { return reads_empty_rows_; }

  // Reads rows in the usual spelling from padded text, moves past them and returns their number.
  size_t scan(const char*& text, EventSpan events, size_t max_length);

  // Throws Mismatch.
  void parse(std::span<const std::string_view> cells, void* event);

 private:
  // What the fast path does with a column.
  struct Use {
    CellReader* reader = nullptr;  // null to skip it
    size_t offset = 0;
    bool is_reread = false;  // by the next use
  };

  struct Part {
    const CsvBinding* binding;
    CellReader* reader = nullptr;
    std::vector<Part> fields;
  };

  bool is_unusual(const char* row) const;
  const char* scan_row(const char* text, void* event);
  Part plan(const CsvBinding& binding, size_t base, std::vector<std::vector<Use>>& uses);
  static void parse_part(const Part& part, std::span<const std::string_view> cells, void* parent);

  CsvHeader header_;
  HeaderNames names_;
  Schema schema_;
  CellOptions options_;
  std::deque<CellReader> readers_;
  std::vector<Part> parts_;  // one per input
  bool reads_empty_rows_ = true;
  bool can_disguise_header_;

  bool can_scan_ = true;
  std::array<bool, 256> may_start_unusual_{};  // by the first byte of a row
  std::vector<Use> uses_;
  std::vector<Slot> nothings_;
  std::vector<std::pair<Slot, bool>> absences_;
};

}  // namespace lola
