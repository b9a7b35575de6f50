#include "support/spelling.h"

#include <fmt/format.h>

#include <algorithm>

#include "text/spelling.h"

namespace lolac {
namespace {

constexpr size_t kLongestCompared = 100;

}  // namespace

std::optional<std::string> closest(std::string_view word, std::span<const std::string> candidates) {
  if (word.size() > kLongestCompared) return std::nullopt;
  std::optional<std::string> best;
  size_t to_beat = word.size() / 3 + 1;
  for (const std::string& candidate : candidates) {
    const auto [shorter, longer] = std::minmax({word.size(), candidate.size()});
    if (candidate == word || longer - shorter >= to_beat) continue;
    if (const size_t distance = lola::edit_distance(word, candidate); distance < to_beat) {
      best = candidate;
      to_beat = distance;
    }
  }
  return best;
}

std::string did_you_mean(std::string_view word, std::span<const std::string> candidates) {
  const std::optional<std::string> best = closest(word, candidates);
  return best ? fmt::format("did you mean '{}'?", *best) : "";
}

std::string counted(size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string listed(std::span<const std::string> items, std::string_view conjunction) {
  std::string text;
  for (size_t i = 0; i < items.size(); ++i) {
    if (i > 0) text += i + 1 < items.size() ? ", " : fmt::format(" {} ", conjunction);
    text += items[i];
  }
  return text;
}

}  // namespace lolac
