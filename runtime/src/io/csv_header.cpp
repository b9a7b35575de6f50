#include "io/csv_header.h"

#include <fmt/core.h>

#include <tuple>

#include "io/filter.h"
#include "io/shapes.h"
#include "io/text.h"

namespace lola {
namespace {

constexpr size_t kMostTitleRows = 32;

std::string name_in(std::string_view cell) {
  const std::string name(trimmed(cell));
  return is_utf8(name) ? name : from_windows_1252(name).value_or(name);
}

// A header such as `a, b, c`.
bool is_padded(std::string_view text, char delimiter) {
  const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
  const size_t first = line.find(delimiter);
  for (size_t i = first; i != line.npos; i = line.find(delimiter, i + 1)) {
    if (!line.substr(i + 1).starts_with(' ')) return false;
  }
  return first != line.npos;
}

}  // namespace

HeaderCandidate::HeaderCandidate(const CsvRow& row, CsvDialect dialect, Schema schema) {
  header_.dialect = dialect;
  for (const std::string_view cell : row.cells()) header_.names.push_back(name_in(cell));
  for (const Input& input : schema) {
    header_.bindings.push_back(bind(std::string(input.path), input.slot, !may_be_absent(input)));
  }
  if (!row.flaw().empty()) objection_ = Mismatch(std::string(row.flaw()));
}

CsvBinding HeaderCandidate::bind(const std::string& path, Slot slot, bool is_required) {
  CsvBinding binding{.path = path, .slot = slot, .column = find_column(path)};
  const Shape& shape = unboxed(*slot.shape);
  if (binding.column) {
    ++columns_found_;
  } else if (is_record(shape) && has_columns_under(path)) {
    for (const Field& field : shape.variants[0].fields) {
      binding.fields.push_back(
          bind(fmt::format("{}.{}", path, field.name), field.slot, is_required));
    }
  } else if (is_required && !is_maybe(shape) && !objection_) {
    const std::vector<std::string_view> names(header_.names.begin(), header_.names.end());
    objection_ = missing("column", path, shape, names);
  }
  return binding;
}

bool HeaderCandidate::has_columns_under(std::string_view path) const {
  const std::string prefix = folded(path) + '.';
  return std::ranges::any_of(
      header_.names, [&](const std::string& name) { return folded(name).starts_with(prefix); });
}

// The exact name wins over one that differs in case or spacing.
std::optional<size_t> HeaderCandidate::find_column(std::string_view path) {
  const std::vector<std::string>& names = header_.names;
  const bool has_exact = std::ranges::find(names, path) != names.end();
  const std::string letters = folded(path);
  std::optional<size_t> found;
  for (size_t column = 0; column < names.size(); ++column) {
    if (has_exact ? names[column] != path : folded(names[column]) != letters) continue;
    if (found && !objection_) {
      objection_ =
          Mismatch(fmt::format("columns {} and {} both have this name", *found + 1, column + 1))
              .within(path);
    }
    found = column;
  }
  return found;
}

bool HeaderCandidate::looks_like_title() const {
  return std::all_of(header_.names.begin() + 1, header_.names.end(),
                     [](const std::string& name) { return name.empty(); });
}

bool HeaderCandidate::is_better_than(const HeaderCandidate& other) const {
  const auto merit = [](const HeaderCandidate& c) {
    return std::tuple(c.columns_found_, !c.looks_like_title(), c.header_.names.size());
  };
  return merit(*this) > merit(other);
}

HeaderSearch::HeaderSearch(Schema schema, std::optional<char> delimiter) : schema_(schema) {
  for (const char candidate : delimiter ? std::string(1, *delimiter) : ",;\t|") {
    const CsvDialect dialect{.delimiter = candidate, .is_padded = true};
    attempts_.emplace_back(dialect, CsvRow(dialect));
  }
}

std::optional<HeaderSearch::Reading> HeaderSearch::read_row(std::string_view text, bool is_final) {
  std::optional<Reading> best;
  bool is_complete = true;
  for (auto& [dialect, row] : attempts_) {
    if (!row.resume(text, is_final)) {
      is_complete = false;
      continue;
    }
    const CsvDialect actual{dialect.delimiter, is_padded(text, dialect.delimiter)};
    HeaderCandidate candidate(row, actual, schema_);
    if (!best || candidate.is_better_than(best->candidate)) {
      best = {std::move(candidate), row.length_with_break(), row.is_blank()};
    }
  }
  // Under a wrong delimiter a quote may seem to stay open, which is no reason to wait.
  if (!is_complete && (!best || best->candidate.objection())) return std::nullopt;
  for (auto& [dialect, row] : attempts_) row.clear();
  return best;
}

HeaderSearch::Verdict HeaderSearch::judge(const HeaderCandidate& candidate, uint64_t line) {
  const bool is_plausible =
      candidate.columns_found() > 0 || schema_.empty() || !candidate.looks_like_title();
  if (!candidate.objection() && is_plausible) return Verdict::Header;

  // A row with some of the names, and one as wide below it, is a table that lacks the others.
  const bool is_under_table =
      nearest_miss_ && nearest_miss_->candidate.columns_found() > candidate.columns_found() &&
      !nearest_miss_->candidate.looks_like_title() &&
      nearest_miss_->candidate.header().names.size() == candidate.header().names.size();
  if (!nearest_miss_ || candidate.is_better_than(nearest_miss_->candidate)) {
    nearest_miss_ = {candidate, line};
  }
  return is_under_table || ++titles_ > kMostTitleRows ? Verdict::Hopeless : Verdict::Title;
}

}  // namespace lola
