// Finds the header of a table, and then its rows.

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/shapes.h"
#include "core/utf8.h"
#include "formats/csv_format.h"
#include "formats/csv_table.h"
#include "lola/fault.h"
#include "text/spelling.h"
#include "text/strings.h"
#include "traces/record_decoder.h"

namespace lola {
namespace {

// With its line break.
std::string_view first_line(std::string_view text) {
  const size_t end = std::min(text.find_first_of("\r\n"), text.size());
  return text.substr(0, end + (text.substr(end).starts_with("\r\n") ? 2 : 1));
}

class CsvRecords : public RecordDecoder {
 public:
  CsvRecords(TextWindow& window, Schema schema, const ReadOptions& options)
      : RecordDecoder(window, options), schema_(schema), search_(schema, options.delimiter) {}

  size_t decode_usual(EventSpan events) override {
    if (!table_ || row_.has_begun() || swallowed_ > 0) return 0;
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
      const bool is_whole = swallowed_ > 0 ? row_.resume(first_line(window_.text()), true)
                                           : row_.resume(window_.text(), window_.is_final());
      check_length(row_.length());
      if (!is_whole) return false;
      consume_row();
      try {
        const bool is_event = decode_row(event);
        if (is_event && options_.show_row) options_.show_row(table_->header().names, row_.cells());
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
  // A quote that is never closed swallows the rows below it. Then only its own line is bad, and the
  // others are read again, each by itself so that none is read more than twice.
  void consume_row() {
    const std::string_view text = window_.text().substr(0, row_.length());
    size_t length = row_.length_with_break();
    if (row_.flaw().empty()) {
      note_extent(text);
    } else if (const size_t last_break = text.find_last_of("\r\n"); last_break != text.npos) {
      swallowed_ = std::max(swallowed_, last_break + 1);
      length = first_line(text).size();
    }
    swallowed_ -= std::min(swallowed_, length);
    consume_lines(length);
  }

  void consume_lines(size_t length) {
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
      return trimmed(
          cell.substr(cell.starts_with(utf8::kByteOrderMark) ? utf8::kByteOrderMark.size() : 0));
    });
  }

  bool find_header() {
    while (!window_.text().empty()) {
      record_line_ = window_.line();
      const auto reading = read_possible_header();
      if (!reading) return false;
      consume_lines(reading->length_with_break);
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

  std::optional<HeaderSearch::Reading> read_possible_header() {
    // It sees no further than the longest line and a CRLF, however much has arrived.
    const size_t most = std::min<uint64_t>(options_.max_line_length, window_.text().size()) + 2;
    const std::string_view text = window_.text().substr(0, most);
    auto reading = window_.has_line_end()
                       ? search_.read_row(text, window_.is_final() && text.size() < most)
                       : std::nullopt;
    check_length(reading ? reading->length : text.size() - 1);
    return reading;
  }

  std::string_view advice_on(const CsvHeader& header) const {
    if (header.names[0].starts_with('{')) return "; if the trace is JSON, pass --format json";
    const bool is_undivided = header.names.size() == 1 && schema_.size() > 1;
    return is_undivided ? "; if the cells are separated otherwise, pass --delimiter" : "";
  }

  [[noreturn]] void reject_header() {
    const auto& [candidate, line] = *search_.nearest_miss();
    const Mismatch fallback("a header that names an input", excerpt(candidate.header().names[0]));
    record_line_ = line;
    throw BadTrace(
        describe(candidate.objection().value_or(fallback)).append(advice_on(candidate.header())));
  }

  void warn_of_missing(const std::vector<CsvBinding>& bindings, const CsvHeader& header) {
    for (const CsvBinding& binding : bindings) {
      warn_of_missing(binding.fields, header);
      if (binding.column || !binding.fields.empty() || !is_maybe(*binding.slot.shape)) continue;
      const std::vector<std::string_view> names(header.names.begin(), header.names.end());
      const auto nearest = nearest_name(binding.path, names);
      warn(fmt::format("there is no column \"{}\", so it is always Nothing{}", binding.path,
                       nearest ? fmt::format("; the nearest is \"{}\"", excerpt(*nearest)) : ""));
    }
  }

  void adopt(const CsvHeader& header) {
    if (search_.has_passed_rows_of(header)) {
      warn("what stands above this header is skipped as a title, though it is as wide as a row");
    }
    warn_of_missing(header.bindings, header);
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
  size_t swallowed_ = 0;  // bytes at the start of the window that a stray quote had taken in
  std::set<std::string> warnings_;  // each is given once
};

}  // namespace

std::unique_ptr<RecordDecoder> csv_records(TextWindow& window, Schema schema,
                                           const ReadOptions& options) {
  return std::make_unique<CsvRecords>(window, schema, options);
}

}  // namespace lola
