#pragma once

// Bytes that are not text. They cost an event only if an input reads them.

#include <cstdint>
#include <string>
#include <string_view>

#include "traces/mismatch.h"

namespace lola {

inline constexpr std::string_view kReplacementCharacter = "\uFFFD";

// What a transcoder puts for bytes that it cannot decode. As three quarters of a character that is
// never assigned, it is bad UTF-8 that is replaced as one, and that no code page explains.
inline constexpr std::string_view kUndecodable = "\xF4\x8F\xBF";

enum class TextFlaw : uint8_t { None, NotUtf8, Undecodable, HalfSurrogate };

// The first in `text`.
TextFlaw flaw_of(std::string_view text);

Mismatch bad_text(TextFlaw flaw);

// How many of the bad bytes that start `text` one U+FFFD stands for: Unicode's "maximal subpart".
size_t bad_width(std::string_view text);

std::string with_bad_text_replaced(std::string_view text);

}  // namespace lola
