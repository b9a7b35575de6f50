#pragma once

// The kinds of value that flags take, read and refused alike by every program.

#include <chrono>
#include <functional>
#include <string>
#include <vector>

#include "lola/basics.h"

namespace CLI {
class App;
class Option;
}  // namespace CLI

namespace lola {

// Takes a flag's value to a variable of any type that it can be assigned to.
template <class Value>
struct FlagTarget : std::function<void(Value)> {
  template <class Variable>
    requires std::is_assignable_v<Variable&, Value> && (!std::is_same_v<Variable, FlagTarget>)
  FlagTarget(Variable& variable)  // NOLINT(google-explicit-constructor)
      : std::function<void(Value)>([&variable](Value value) { variable = value; }) {}
};

// 1 or more.
CLI::Option* add_count(CLI::App& app, const std::string& flag, const FlagTarget<Int>& target,
                       const std::string& help);
// Bytes, such as 64M.
CLI::Option* add_size(CLI::App& app, const std::string& flag, const FlagTarget<uint64_t>& target,
                      const std::string& help);
CLI::Option* add_seconds(CLI::App& app, const std::string& flag,
                         const FlagTarget<std::chrono::milliseconds>& target,
                         const std::string& help);

// One of a few words, in any case. `choose` is given its position.
CLI::Option* add_word(CLI::App& app, const std::string& flag, const std::vector<std::string>& words,
                      const std::function<void(size_t)>& choose, const std::string& help);

template <class Target, class Value>
CLI::Option* add_choice(CLI::App& app, const std::string& flag, Target& target,
                        const std::vector<std::pair<std::string, Value>>& choices,
                        const std::string& help) {
  std::vector<std::string> words;
  words.reserve(choices.size());
  for (const auto& choice : choices) words.push_back(choice.first);
  return add_word(
      app, flag, words, [&target, choices](size_t i) { target = choices[i].second; }, help);
}

}  // namespace lola
