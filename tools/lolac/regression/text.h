#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace lolac::regression {

std::string_view trim(std::string_view text);

// The parts that are not blank, trimmed.
std::vector<std::string_view> split(std::string_view text, std::string_view separator);

// The same by lines, less any byte order mark.
std::vector<std::string_view> lines_of(std::string_view text);

// Cut to fit a report, so as to show what is around the byte at `focus`.
std::string excerpt(std::string_view text, size_t focus = 0);

}  // namespace lolac::regression
