#include "formats/csv_header.h"

#include <fmt/format.h>

#include <tuple>
#include <utility>

#include "core/shapes.h"
#include "core/utf8.h"
#include "text/spelling.h"
#include "text/strings.h"
#include "traces/filter.h"

namespace lola {
namespace {

constexpr size_t kMostTitleRows = 32;

std::string name_in(std::string_view cell) {
  const std::string name(trimmed(cell));
  return utf8::is_valid(name) ? name : from_windows_1252(name).value_or(name);
}

}  // namespace

bool is_padded(std::string_view text, char delimiter) {
  const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
  const size_t first = line.find(delimiter);
  for (size_t i = first; i != line.npos; i = line.find(delimiter, i + 1)) {
    if (!line.substr(i + 1).starts_with(' ')) return false;
  }
  return first != line.npos;
}

HeaderCandidate::HeaderCandidate(const CsvRow& row, CsvDialect dialect, Schema schema) {
  header_.dialect = dialect;
  for (const std::string_view cell : row.cells()) {
    header_.names.push_back(name_in(cell));
    header_.spellings.emplace_back(trimmed(cell));
  }
  for (const Input& input : schema) {
    header_.bindings.push_back(bind(std::string(input.path), input.slot, !may_be_absent(input)));
  }
  if (!row.flaw().empty()) objection_ = Mismatch(std::string(row.flaw()));
}

CsvBinding HeaderCandidate::bind(const std::string& path, Slot slot, bool is_required) {
  CsvBinding binding{.path = path, .slot = slot, .column = find_column(path)};
  const Shape& shape = unboxed(*slot.shape);
  const Shape& content = is_maybe(shape) ? unboxed(*just_slot(shape).shape) : shape;
  if (binding.column) {
    ++columns_found_;
  } else if (is_record(content) && has_columns_under(path)) {
    for (const Field& field : content.variants[0].fields) {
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
    attempts_.push_back({candidate, CsvRow({.delimiter = candidate, .is_padded = true})});
  }
}

std::optional<HeaderSearch::Reading> HeaderSearch::read_row(std::string_view text, bool is_final) {
  std::vector<const Attempt*> complete;
  for (Attempt& attempt : attempts_) {
    if (attempt.row.resume(text, is_final)) complete.push_back(&attempt);
  }
  if (std::exchange(complete_attempts_, complete.size()) == complete.size()) return std::nullopt;

  // Under a wrong delimiter a quote may seem to stay open, which is no reason to wait. So that it
  // does not matter how much has arrived, a reading that will do beats all that are longer.
  std::ranges::stable_sort(complete, {}, [](const Attempt* each) { return each->row.length(); });
  std::optional<Reading> best;
  const auto will_do = [&] {
    return best && !best->candidate.objection() && best->candidate.columns_found() > 0;
  };
  for (const Attempt* attempt : complete) {
    const auto& [delimiter, row] = *attempt;
    if (will_do() && row.length() > best->length) break;
    HeaderCandidate candidate(row, {delimiter, is_padded(text, delimiter)}, schema_);
    if (!best || candidate.is_better_than(best->candidate)) {
      best = {std::move(candidate), row.length(), row.length_with_break(), row.is_blank()};
    }
  }
  if (complete.size() < attempts_.size() && !will_do()) return std::nullopt;
  for (Attempt& attempt : attempts_) attempt.row.clear();
  complete_attempts_ = 0;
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
  const size_t width = candidate.looks_like_title() ? 1 : candidate.header().names.size();
  widest_title_ = std::max(widest_title_, width);
  return is_under_table || ++titles_ > kMostTitleRows ? Verdict::Hopeless : Verdict::Title;
}

}  // namespace lola
