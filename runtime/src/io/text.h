#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace lola {

// The length of the well-formed UTF-8 character that starts `text`, or 0 if there is none.
size_t utf8_length(std::string_view text);
bool is_utf8(std::string_view text);
uint32_t code_point(std::string_view character);

// The length of the character that starts `text` if a terminal would obey it rather than show it,
// or else 0.
size_t control_length(std::string_view text);

inline bool is_space(char byte) {
  return byte == ' ' || byte == '\n' || byte == '\r' || byte == '\t';
}

std::string_view trimmed(std::string_view text);
bool equal_ignoring_case(std::string_view a, std::string_view b);

// A name without its case, spaces, underscores and hyphens.
std::string folded(std::string_view name);

// The start of `text`, safe to quote in a message.
std::string excerpt(std::string_view text);

// The candidate that `name` is a likely misspelling of.
std::optional<std::string_view> nearest_name(std::string_view name,
                                             std::span<const std::string_view> candidates);

}  // namespace lola
