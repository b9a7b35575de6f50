#include "text/spelling.h"

#include <algorithm>
#include <cctype>
#include <numeric>
#include <vector>

#include "core/utf8.h"
#include "lola/text.h"

namespace lola {
namespace {

bool same_letter(unsigned char a, unsigned char b) { return std::tolower(a) == std::tolower(b); }

}  // namespace

size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<size_t> older(b.size() + 1);
  std::vector<size_t> old(b.size() + 1);
  std::vector<size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (size_t i = 1; i <= a.size(); ++i) {
    older.swap(old);
    old.swap(row);
    row[0] = i;
    for (size_t j = 1; j <= b.size(); ++j) {
      const size_t replacement = same_letter(a[i - 1], b[j - 1]) ? 0 : 1;
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + replacement});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

std::string folded(std::string_view name) {
  constexpr std::u32string_view kIgnored = U" \t\r\n\u00A0_-";
  std::string letters;
  while (!name.empty()) {
    const size_t width = std::max<size_t>(utf8::width(name), 1);
    const char32_t code = utf8::decode(name.substr(0, width));
    if (kIgnored.find(code) == kIgnored.npos) utf8::append(letters, code);
    name.remove_prefix(width);
  }
  return std::string(to_lower(String(letters)).view());
}

std::optional<std::string_view> nearest_name(std::string_view name,
                                             std::span<const std::string_view> candidates) {
  const std::string wanted = folded(name);
  std::optional<std::string_view> nearest;
  const size_t tolerance = (wanted.size() + 1) / 3;
  size_t best = tolerance + 1;
  for (const std::string_view candidate : candidates) {
    if (candidate.size() > 4 * name.size() + 16) continue;
    const std::string letters = folded(candidate);
    size_t distance = edit_distance(wanted, letters);
    const bool is_prefix = letters.starts_with(wanted) || wanted.starts_with(letters);
    if (is_prefix && std::min(letters.size(), wanted.size()) >= 3) {
      distance = std::min(distance, tolerance);
    }
    if (distance < best) {
      best = distance;
      nearest = candidate;
    }
  }
  return nearest;
}

}  // namespace lola
