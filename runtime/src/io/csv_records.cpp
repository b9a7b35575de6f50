// Finds the header of a table, and then its rows.

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "io/csv_table.h"
#include "io/record_decoder.h"
#include "io/shapes.h"
#include "io/text.h"
#include "lola/fault.h"

namespace lola {
namespace {

class CsvRecords : public RecordDecoder {
 public:
  CsvRecords(TextWindow& window, Schema schema, const ReadOptions& options)
      : RecordDecoder(window, options), schema_(schema), search_(schema, options.delimiter) {}

  size_t decode_usual(EventSpan events) override {
    if (!table_ || row_.has_begun()) return 0;
    const char* const begin = window_.text().data();
    const char* next = begin;
    const size_t count = table_->scan(next, events, options_.max_line_length);
    window_.consume(next - begin, count);
    if (count > 0) record_line_ = window_.line() - 1;
    return count;
  }

  bool decode_any(void* event) override {
    if (!table_ && !find_header()) return false;
    while (!window_.text().empty()) {
      record_line_ = window_.line();
      const bool is_whole = row_.resume(window_.text(), window_.is_final());
      check_length(row_.length());
      if (!is_whole) return false;
      consume_row(row_.length_with_break());
      try {
        const bool is_event = decode_row(event);
        row_.clear();
        if (is_event) return true;
      } catch (const Mismatch&) {
        row_.clear();
        throw;
      }
    }
    return false;
  }

 private:
  void consume_row(size_t length) {
    const bool ends_in_return = window_.text()[length - 1] == '\r';
    window_.consume(length);
    if (ends_in_return) window_.consume(0, 1);
  }

  // False if the row is no event.
  bool decode_row(void* event) {
    if (!row_.flaw().empty()) throw Mismatch(std::string(row_.flaw()));
    const bool is_blank = row_.is_blank();
    if (is_blank && row_.cells().size() == 1 && !row_.has_quotes()) return false;
    try {
      table_->parse(row_.cells(), event);
    } catch (const Mismatch&) {
      if (is_blank || repeats_header()) return false;
      throw;
    }
    if (!is_blank || row_.has_quotes() || table_->reads_empty_rows()) return true;
    warn(R"(rows of empty cells are skipped; write "" for an empty String)");
    return false;
  }

  // As where two files were joined.
  bool repeats_header() const {
    return std::ranges::equal(row_.cells(), table_->header().names, {}, [](std::string_view cell) {
      constexpr std::string_view kByteOrderMark = "\uFEFF";
      return trimmed(cell.substr(cell.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0));
    });
  }

  bool find_header() {
    while (!window_.text().empty()) {
      record_line_ = window_.line();
      const auto reading = window_.has_line_end()
                               ? search_.read_row(window_.text(), window_.is_final())
                               : std::nullopt;
      check_length(reading ? reading->length : window_.text().size());
      if (!reading) return false;
      consume_row(reading->length);
      if (reading->is_blank) continue;
      const HeaderSearch::Verdict verdict = search_.judge(reading->candidate, record_line_);
      if (verdict == HeaderSearch::Verdict::Hopeless) reject_header();
      if (verdict == HeaderSearch::Verdict::Header) {
        adopt(reading->candidate.header());
        return true;
      }
    }
    if (window_.is_final() && search_.nearest_miss()) reject_header();
    return false;
  }

  [[noreturn]] void reject_header() {
    const auto& [candidate, line] = *search_.nearest_miss();
    const Mismatch fallback("a header that names an input", excerpt(candidate.header().names[0]));
    record_line_ = line;
    throw BadTrace(
        fmt::format("{}: {}", position(), candidate.objection().value_or(fallback).describe()));
  }

  void adopt(const CsvHeader& header) {
    for (const CsvBinding& binding : header.bindings) {
      if (!binding.column && is_maybe(*binding.slot.shape)) {
        warn(fmt::format("there is no column \"{}\", so it is always Nothing", binding.path));
      }
    }
    row_ = CsvRow(header.dialect);
    table_.emplace(header, schema_,
                   CellOptions{header.dialect.delimiter, options_.decimal_mark,
                               [this](const std::string& warning) { return warn(warning); }});
  }

  bool warn(const std::string& warning) {
    if (!options_.warn) return false;
    if (warnings_.insert(warning).second) options_.warn(fmt::format("{}: {}", position(), warning));
    return true;
  }

  Schema schema_;
  HeaderSearch search_;
  std::optional<CsvTable> table_;
  CsvRow row_;
  std::set<std::string> warnings_;  // each is given once
};

}  // namespace

std::unique_ptr<RecordDecoder> csv_records(TextWindow& window, Schema schema,
                                           const ReadOptions& options) {
  return std::make_unique<CsvRecords>(window, schema, options);
}

}  // namespace lola
