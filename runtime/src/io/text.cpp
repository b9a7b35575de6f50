#include "io/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <clocale>
#include <cwctype>
#include <numeric>
#include <vector>

#include "lola/render.h"

namespace lola {
namespace {

bool is_continuation(char byte) { return (byte & 0xC0) == 0x80; }

char lowercase(char byte) { return byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte; }

void append_utf8(std::string& text, uint32_t code) {
  constexpr uint8_t kLeads[] = {0, 0xC0, 0xE0, 0xF0};
  int following = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(kLeads[following] | code >> 6 * following);
  while (following-- > 0) text += static_cast<char>(0x80 | (code >> 6 * following & 0x3F));
}

uint32_t lowercase_letter(uint32_t code) {
  if (code < 0x80) return lowercase(static_cast<char>(code));
  static const locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  return unicode != nullptr ? towlower_l(code, unicode) : code;
}

// Controls, line and paragraph separators, and the marks that reorder the text around them.
bool disturbs_terminal(uint32_t code) {
  return code < ' ' || (code >= 0x7F && code <= 0x9F) || (code >= 0x2028 && code <= 0x202E) ||
         (code >= 0x2066 && code <= 0x2069) || code == 0x200E || code == 0x200F || code == 0x061C;
}

std::string escaped(uint32_t code) {
  if (code == '\n') return "\\n";
  if (code == '\r') return "\\r";
  if (code == '\t') return "\\t";
  return fmt::format("\\u{:04x}", code);
}

size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    size_t diagonal = row[0]++;
    for (size_t j = 1; j <= b.size(); ++j) {
      const size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

uint32_t code_point(std::string_view character) {
  if (character.size() == 1) return static_cast<unsigned char>(character[0]);
  uint32_t code = character[0] & (0x7F >> character.size());
  for (const char byte : character.substr(1)) code = code << 6 | (byte & 0x3F);
  return code;
}

size_t utf8_length(std::string_view text) {
  const size_t length = std::countl_one(static_cast<unsigned char>(text[0]));
  if (length == 0) return 1;
  if (length == 1 || length > 4 || length > text.size()) return 0;
  if (!std::ranges::all_of(text.substr(1, length - 1), is_continuation)) return 0;
  constexpr uint32_t kSmallest[] = {0, 0, 0x80, 0x800, 0x10000};
  const uint32_t code = code_point(text.substr(0, length));
  const bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
  return code >= kSmallest[length] && code <= 0x10FFFF && !is_surrogate ? length : 0;
}

size_t control_length(std::string_view text) {
  const size_t length = utf8_length(text);
  return length > 0 && disturbs_terminal(code_point(text.substr(0, length))) ? length : 0;
}

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

bool equal_ignoring_case(std::string_view a, std::string_view b) {
  return std::ranges::equal(a, b, {}, lowercase, lowercase);
}

std::string folded(std::string_view name) {
  constexpr std::u32string_view kIgnored = U" \t\r\n\u00A0_-";
  std::string letters;
  while (!name.empty()) {
    const size_t length = std::max<size_t>(utf8_length(name), 1);
    const uint32_t code = code_point(name.substr(0, length));
    if (kIgnored.find(code) == kIgnored.npos) append_utf8(letters, lowercase_letter(code));
    name.remove_prefix(length);
  }
  return letters;
}

std::string excerpt(std::string_view text) {
  size_t length = 60;
  if (text.size() <= length) return printable(text);
  while (length > 0 && is_continuation(text[length])) --length;
  return printable(text.substr(0, length)) + "...";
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

std::string printable(std::string_view text) {
  std::string out;
  while (!text.empty()) {
    const size_t length = utf8_length(text);
    const std::string_view character = text.substr(0, std::max<size_t>(length, 1));
    if (length == 0) {
      out += fmt::format("\\x{:02x}", code_point(character));
    } else if (const uint32_t code = code_point(character); disturbs_terminal(code)) {
      out += escaped(code);
    } else {
      out += character;
    }
    text.remove_prefix(character.size());
  }
  return out;
}

bool is_utf8(std::string_view text) {
  while (!text.empty()) {
    const size_t length = utf8_length(text);
    if (length == 0) return false;
    text.remove_prefix(length);
  }
  return true;
}

}  // namespace lola
