#pragma once

// Finds where a run first departs from what is expected of it.

#include <cstdint>
#include <optional>
#include <span>
#include <string>

namespace lolac::regression {

using Lines = std::span<const std::string_view>;

struct Difference {
  std::optional<int64_t> at;  // the number of a printed row, or the instant of an alert
  std::string subject;        // such as "stream 'total'"
  std::string expected;
  std::string found;
};

// Rows are equal if they are equal as JSON values: 1 is 1.0, and the order of keys is free.
std::optional<Difference> compare_rows(Lines expected, Lines found);

std::optional<Difference> compare_alerts(Lines expected, Lines found);

inline constexpr std::string_view kAlertPrefix = "trigger at instant ";

}  // namespace lolac::regression
