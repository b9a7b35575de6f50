#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace lola {

// Insertions, deletions, replacements and swaps of neighbours cost one; a change of case is free.
size_t edit_distance(std::string_view a, std::string_view b);

// A name without its case, spaces, underscores and hyphens.
std::string folded(std::string_view name);

// The field, column or output that `name` is a likely misspelling or abbreviation of.
std::optional<std::string_view> nearest_name(std::string_view name,
                                             std::span<const std::string_view> candidates);

}  // namespace lola
