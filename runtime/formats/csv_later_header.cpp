#include "formats/csv_later_header.h"

#include <algorithm>
#include <cctype>
#include <set>

#include "text/strings.h"
#include "traces/numbers.h"

namespace lola {
namespace {

template <class Cells>
std::vector<std::string> sorted_names(const Cells& cells) {
  std::vector<std::string> names;
  names.reserve(cells.size());
  for (const std::string_view cell : cells) names.push_back(lowercase(trimmed(cell)));
  std::ranges::sort(names);
  return names;
}

size_t count_distinct(const std::vector<std::string>& names) {
  std::set<std::string_view> distinct(names.begin(), names.end());
  distinct.erase("");
  return distinct.size();
}

}  // namespace

HeaderNames::HeaderNames(const CsvHeader& header)
    : delimiter_(header.dialect.delimiter), names_(sorted_names(header.spellings)) {
  for (const std::string& name : names_) {
    const std::string& word = first_words_.emplace_back(first_word(name.c_str()));
    const auto first = static_cast<uint8_t>(word.empty() ? delimiter_ : word[0]);
    first_bytes_[first] = first_bytes_[std::toupper(first)] = true;
  }
  for (size_t byte = 0; byte <= ' '; ++byte) first_bytes_[byte] = true;
  first_bytes_['"'] = true;
  std::ranges::sort(first_words_, {}, &std::string::size);
}

bool HeaderNames::are_all_in(std::span<const std::string_view> cells) const {
  const auto is_name = [&](std::string_view cell) {
    return std::ranges::binary_search(names_, lowercase(trimmed(cell)));
  };
  return cells.size() == names_.size() && std::ranges::all_of(cells, is_name) &&
         sorted_names(cells) == names_;
}

size_t HeaderNames::count_in(std::span<const std::string_view> cells) const {
  std::vector<std::string> shared;
  std::ranges::set_intersection(names_, sorted_names(cells), std::back_inserter(shared));
  return count_distinct(shared);
}

size_t HeaderNames::count() const { return count_distinct(names_); }

bool HeaderNames::may_start(const char* row) const {
  const std::string_view word = first_word(row);
  return std::ranges::any_of(
      std::ranges::equal_range(first_words_, word.size(), {}, &std::string::size),
      [&](const std::string& each) { return equal_ignoring_case(each, word); });
}

// It is the same whether or not the cell is in quotes.
std::string_view HeaderNames::first_word(const char* text) const {
  while (*text != delimiter_ && (*text == '"' || *text == ' ' || *text == '\t')) ++text;
  const char* end = text;
  while (static_cast<uint8_t>(*end) > ' ' && *end != '"' && *end != delimiter_) ++end;
  return {text, end};
}

bool has_number(std::span<const std::string_view> cells) {
  return std::ranges::any_of(cells, [](std::string_view cell) {
    return std::ranges::any_of(cell, is_digit) && parse_double(trimmed(cell));
  });
}

}  // namespace lola
