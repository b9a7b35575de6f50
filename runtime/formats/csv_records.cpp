// Finds the header of a table, and then its rows and any later headers.

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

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

std::string line_of(const CsvHeader& header) {
  std::string line;
  for (const std::string& name : header.names) {
    if (!line.empty())
      line.append(1, header.dialect.delimiter).append(header.dialect.is_padded, ' ');
    line += '"';
    for (const char byte : name) line.append(byte == '"' ? 2 : 1, byte);
    line += '"';
  }
  return line;
}

class CsvRecords : public RecordDecoder {
 public:
  CsvRecords(TextWindow& window, Schema schema, const ReadOptions& options)
      : RecordDecoder(window, options), schema_(schema), search_(schema, options.delimiter) {}

  size_t decode_usual(EventSpan events) override {
    if (!table_ || row_.has_begun() || swallowed_ > 0 || follows_mark_ || is_dropping_line_)
      return 0;
    const char* const begin = window_.text().data();
    const char* next = begin;
    const size_t count = table_->scan(next, events, options_.max_line_length);
    window_.consume(next - begin, count);
    if (count > 0) record_line_ = window_.line() - 1;
    return count;
  }

  bool decode_any(void* event) override {
    if (!table_ && !find_header()) return false;
    if (is_dropping_line_ && !drop_line()) return false;
    while (skip_marks() && !window_.text().empty()) {
      record_line_ = window_.line();
      const bool is_whole = swallowed_ > 0 ? row_.resume(first_line(window_.text()), true)
                                           : row_.resume(window_.text(), window_.is_final());
      if (!is_whole && row_.length() <= reach()) return false;
      try {
        const std::string_view text = take_row();
        const bool is_event = decode_row(text, event);
        if (is_event && options_.show_row) options_.show_row(table_->header().names, row_.cells());
        clear_row();
        if (is_event) return true;
      } catch (const Mismatch&) {
        clear_row();
        throw;
      }
    }
    return false;
  }

 private:
  // False if it takes more text to tell whether a byte-order mark comes next.
  bool skip_marks() {
    constexpr std::string_view kMark = utf8::kByteOrderMark;
    if (row_.has_begun()) return true;
    for (; window_.text().starts_with(kMark); follows_mark_ = true) {
      window_.consume(kMark.size(), 0);
      swallowed_ -= std::min(swallowed_, kMark.size());
    }
    return window_.is_final() || !kMark.starts_with(window_.text());
  }

  void clear_row() {
    row_.clear();
    follows_mark_ = false;
  }

  // How far to look for the end of a row. Under a low limit, one that is skipped is still followed
  // to its closing quote, so that the lines in its cells are not read as rows.
  uint64_t reach() const {
    constexpr uint64_t kLeastReach = 1 << 20;
    return std::max(options_.max_line_length, options_.skip ? kLeastReach : 0);
  }

  // Consumes the row and returns its text, or refuses it as too long.
  std::string_view take_row() {
    const std::string_view text = window_.text().substr(0, std::min(row_.length(), reach()));
    const auto refusal = is_too_long(row_.length()) ? std::optional(too_long()) : std::nullopt;
    consume_row(text);
    if (refusal) throw Mismatch(*refusal);
    return text;
  }

  // A quote that is never closed swallows the rows below it. Then only its own line is bad, and the
  // others are read again, each by itself so that none is read more than twice.
  void consume_row(std::string_view text) {
    const bool is_out_of_reach = text.size() < row_.length();
    size_t length = row_.length_with_break();
    if (row_.flaw().empty() && !is_out_of_reach) {
      note_extent(text);
    } else if (const size_t last_break = text.find_last_of("\r\n"); last_break != text.npos) {
      swallowed_ = std::max(swallowed_, last_break + 1);
      length = first_line(window_.text()).size();
    } else if (is_out_of_reach) {
      is_dropping_line_ = true;
      return;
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
  bool decode_row(std::string_view text, void* event) {
    if (!row_.flaw().empty()) throw Mismatch(std::string(row_.flaw()));
    const bool is_blank = row_.is_blank();
    if (is_blank && row_.cells().size() == 1 && !row_.has_quotes()) return false;
    if (follows_mark_ && !is_blank && (follow_header(text) || follow_other_header(text)))
      return false;
    if (!options_.has_one_header && table_->is_header_in_disguise(row_.cells())) {
      warn(
          "this row has the names of the columns, so it is taken for a header; --one-header reads "
          "it as an event");
      if (follow_header(text)) return false;
    }
    try {
      table_->parse(row_.cells(), event);
    } catch (const Mismatch&) {
      if (is_blank || follow_header(text) || follow_other_header(text)) return false;
      throw;
    }
    if (!is_blank || row_.has_quotes() || table_->reads_empty_rows()) return true;
    warn(R"(rows of empty cells are skipped; write "" for an empty String)");
    return false;
  }

  HeaderCandidate as_header(std::string_view text) const {
    const char delimiter = table_->header().dialect.delimiter;
    return {row_, {delimiter, is_padded(text, delimiter)}, schema_};
  }

  // Takes the row for a header if it has the same names as the last.
  bool follow_header(std::string_view text) {
    if (!table_->names().are_all_in(row_.cells())) return false;
    // The same one again leaves the decimal marks settled.
    if (std::ranges::equal(row_.cells(), table_->header().spellings, {}, trimmed)) return true;
    if (options_.has_one_header) return false;
    const HeaderCandidate candidate = as_header(text);
    if (candidate.objection()) return false;
    adopt(candidate.header());
    return true;
  }

  // Takes the row for a header with other columns, if it names the inputs.
  bool follow_other_header(std::string_view text) {
    if (options_.has_one_header || has_number(row_.cells())) return false;
    const HeaderCandidate candidate = as_header(text);
    const bool is_as_wide = row_.cells().size() == table_->header().names.size();
    const bool shares_names = table_->names().count_in(row_.cells()) > 1;
    if (const std::optional<Mismatch>& objection = candidate.objection()) {
      // To skip such a header would be to read the rows below it under the wrong names.
      if (is_as_wide && shares_names) throw BadTrace(describe(*objection));
      return false;
    }
    // A bad row may hold one name by chance.
    if (is_as_wide && !shares_names && !follows_mark_) return false;
    if (candidate.columns_found() == 0) return false;
    warn("this row names the inputs, so it is taken for a header with other columns");
    adopt(candidate.header());
    return true;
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
        if (search_.has_passed_rows_of(reading->candidate.header())) {
          warn(
              "what stands above this header is skipped as a title, though it is as wide as a row");
        }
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
    if (is_too_long(reading ? reading->length : text.size() - 1))
      throw BadTrace(describe(too_long()));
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
    warn_of_missing(header.bindings, header);
    row_ = CsvRow(header.dialect);
    if (options_.show_header) options_.show_header(line_of(header));
    table_.emplace(header, schema_,
                   CellOptions{header.dialect.delimiter, options_.decimal_mark,
                               [this](const std::string& warning) { return warn(warning); },
                               options_.replaces_bad_text});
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
  bool follows_mark_ = false;  // the row starts a file, as its byte-order mark shows
  size_t swallowed_ = 0;       // bytes at the start of the window that a stray quote had taken in
  std::set<std::string> warnings_;  // each is given once
};

}  // namespace

std::unique_ptr<RecordDecoder> csv_records(TextWindow& window, Schema schema,
                                           const ReadOptions& options) {
  return std::make_unique<CsvRecords>(window, schema, options);
}

}  // namespace lola
