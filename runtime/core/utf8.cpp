#include "core/utf8.h"

#include <algorithm>
#include <array>
#include <bit>

namespace lola::utf8 {
namespace {

// The least code point that needs a sequence of 2, 3 and 4 bytes.
constexpr std::array<char32_t, 3> kLeastOfWidth = {0x80, 0x800, 0x10000};

// Controls, line and paragraph separators, and the marks that reorder the text around them.
bool disturbs_terminal(char32_t code) {
  return code < ' ' || (code >= 0x7F && code <= 0x9F) || (code >= 0x2028 && code <= 0x202E) ||
         (code >= 0x2066 && code <= 0x2069) || code == 0x200E || code == 0x200F || code == 0x061C;
}

}  // namespace

size_t length(std::string_view text) {
  return text.size() - std::count_if(text.begin(), text.end(), is_continuation);
}

size_t width(std::string_view text) {
  const size_t bytes = std::countl_one(static_cast<unsigned char>(text[0]));
  if (bytes == 0) return 1;
  if (bytes == 1 || bytes > 4 || bytes > text.size()) return 0;
  if (!std::ranges::all_of(text.substr(1, bytes - 1), is_continuation)) return 0;
  const char32_t code = decode(text.substr(0, bytes));
  return code >= kLeastOfWidth[bytes - 2] && is_scalar(code) ? bytes : 0;
}

std::optional<size_t> find_invalid(std::string_view text) {
  for (size_t at = 0; at < text.size();) {
    const size_t bytes = width(text.substr(at));
    if (bytes == 0) return at;
    at += bytes;
  }
  return std::nullopt;
}

char32_t decode(std::string_view character) {
  if (character.size() == 1) return static_cast<unsigned char>(character[0]);
  char32_t code = character[0] & (0x7F >> character.size());
  for (const char byte : character.substr(1)) code = code << 6 | (byte & 0x3F);
  return code;
}

void append(std::string& text, char32_t code) {
  const auto continuations = std::count_if(kLeastOfWidth.begin(), kLeastOfWidth.end(),
                                           [&](char32_t least) { return code >= least; });
  const unsigned marker = continuations == 0 ? 0 : 0xFF80 >> continuations;
  text += static_cast<char>(marker | (code >> (6 * continuations)));
  for (auto rest = continuations; rest-- > 0;) {
    text += static_cast<char>(0x80 | ((code >> (6 * rest)) & 0x3F));
  }
}

size_t control_width(std::string_view text) {
  const size_t bytes = width(text);
  return bytes > 0 && disturbs_terminal(decode(text.substr(0, bytes))) ? bytes : 0;
}

}  // namespace lola::utf8
