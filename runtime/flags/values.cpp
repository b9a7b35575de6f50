#include "flags/values.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <CLI/CLI.hpp>
#include <charconv>
#include <cmath>
#include <map>

#include "text/spelling.h"
#include "text/strings.h"

namespace lola {
namespace {

uint64_t parse_size(const std::string& flag, const std::string& text) {
  static const std::map<std::string, int> kShifts{
      {"", 0},     {"b", 0},  {"k", 10},  {"kb", 10},  {"kib", 10}, {"m", 20},  {"mb", 20},
      {"mib", 20}, {"g", 30}, {"gb", 30}, {"gib", 30}, {"t", 40},   {"tb", 40}, {"tib", 40}};
  const size_t digits = std::min(text.find_first_not_of("0123456789"), text.size());
  const auto shift = kShifts.find(folded(text.substr(digits)));
  const uint64_t count = digits > 0 && digits < 19 ? std::stoull(text) : 0;
  if (count == 0 || shift == kShifts.end() || count > (UINT64_MAX >> shift->second)) {
    throw CLI::ValidationError(
        flag, fmt::format("expected a size such as 512K, 64M or 2G, found \"{}\"", text));
  }
  return count << shift->second;
}

}  // namespace

CLI::Option* add_count(CLI::App& app, const std::string& flag, const FlagTarget<Int>& target,
                       const std::string& help) {
  const auto store = [flag, target](const std::string& text) {
    Int count = 0;
    const char* end = text.data() + text.size();
    if (std::from_chars(text.data(), end, count).ptr != end || count < 1) {
      throw CLI::ValidationError(flag, fmt::format("expected 1 or more, found \"{}\"", text));
    }
    target(std::min<Int>(count, INT64_MAX / 8));  // so that a few of them can be added up
  };
  return app.add_option_function<std::string>(flag, store, help)->type_name("N");
}

CLI::Option* add_size(CLI::App& app, const std::string& flag, const FlagTarget<uint64_t>& target,
                      const std::string& help) {
  const auto store = [flag, target](const std::string& text) { target(parse_size(flag, text)); };
  return app.add_option_function<std::string>(flag, store, help)->type_name("SIZE");
}

CLI::Option* add_seconds(CLI::App& app, const std::string& flag,
                         const FlagTarget<std::chrono::milliseconds>& target,
                         const std::string& help) {
  const auto store = [flag, target](double seconds) {
    const bool is_in_range = seconds >= 0.001 && seconds <= 1e6;
    if (!is_in_range) throw CLI::ValidationError(flag, "expected 0.001 to 1000000 seconds");
    target(std::chrono::milliseconds(std::llround(seconds * 1000)));
  };
  return app.add_option_function<double>(flag, store, help)->type_name("SECONDS");
}

CLI::Option* add_word(CLI::App& app, const std::string& flag, const std::vector<std::string>& words,
                      const std::function<void(size_t)>& choose, const std::string& help) {
  const auto store = [=](const std::string& word) {
    for (size_t i = 0; i < words.size(); ++i) {
      if (equal_ignoring_case(word, words[i])) return choose(i);
    }
    throw CLI::ValidationError(
        flag, fmt::format("expected {}, found \"{}\"", fmt::join(words, " or "), word));
  };
  return app.add_option_function<std::string>(flag, store, help)
      ->type_name(fmt::format("{}", fmt::join(words, "|")));
}

}  // namespace lola
