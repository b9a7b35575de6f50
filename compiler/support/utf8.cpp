#include "support/utf8.h"

#include <algorithm>
#include <array>
#include <bit>

namespace lolac::utf8 {
namespace {

// The least code point that needs a sequence of 2, 3 and 4 bytes.
constexpr std::array<char32_t, 3> kLeastOfWidth = {0x80, 0x800, 0x10000};

}  // namespace

size_t length(std::string_view text) {
  return text.size() - std::count_if(text.begin(), text.end(), is_continuation);
}

std::optional<size_t> find_invalid(std::string_view text) {
  for (size_t at = 0; at < text.size();) {
    const auto lead = static_cast<unsigned char>(text[at]);
    const size_t width = std::countl_one(lead);
    if (width == 0) {
      ++at;
      continue;
    }
    if (width == 1 || width > 4 || at + width > text.size()) return at;
    char32_t code = lead & (0x7F >> width);
    for (const char byte : text.substr(at + 1, width - 1)) {
      if (!is_continuation(byte)) return at;
      code = (code << 6) | (byte & 0x3F);
    }
    if (code < kLeastOfWidth[width - 2] || !is_scalar(code)) return at;
    at += width;
  }
  return std::nullopt;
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

}  // namespace lolac::utf8
