#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace lola::ddos {

inline constexpr int kNoAttack = 0;
inline constexpr int kAttackFound = 1;
inline constexpr int kTrouble = 2;

inline constexpr std::string_view kAggregated = "aggregated";

struct Options {
  std::vector<std::string> paths;
  std::optional<std::string> watched;
  std::string strategy{kAggregated};  // the name of a specification
  std::string attacks = "paper";      // a shipped list or a file
  std::vector<std::string> ignored;
  bool is_json = false;
};

}  // namespace lola::ddos
