#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace lolac {

// The candidate that `word` is most likely a slip for, if any is near enough.
std::optional<std::string> closest(std::string_view word, std::span<const std::string> candidates);

// "did you mean 'x'?" for Diagnostic::help, or nothing.
std::string did_you_mean(std::string_view word, std::span<const std::string> candidates);

// "1 argument", "2 arguments".
std::string counted(size_t count, std::string_view noun);

// "a", "a or b", "a, b or c".
std::string listed(std::span<const std::string> items, std::string_view conjunction);

}  // namespace lolac
