#include "regression/settings.h"

#include <fmt/format.h>

#include <iomanip>
#include <sstream>

#include "regression/text.h"

namespace lolac::regression {
namespace {

std::vector<std::string> words_of(std::string_view text) {
  std::vector<std::string> words;
  std::istringstream in{std::string(text)};
  for (std::string word; in >> std::quoted(word);) words.push_back(word);
  return words;
}

void set_lolac_flags(Settings& settings, const std::vector<std::string>& words) {
  for (auto word = words.begin(); word != words.end(); ++word) {
    if (*word == "--allow-unbounded") {
      settings.allow_unbounded = true;
    } else if (*word == "-I" && word + 1 != words.end()) {
      settings.includes.push_back(*++word);
    } else if (word->starts_with("-I") && *word != "-I") {
      settings.includes.push_back(word->substr(2));
    } else {
      throw BadTest(fmt::format("'-- lolac:' takes -I DIR and --allow-unbounded, not '{}'", *word));
    }
  }
}

void set(Settings& settings, std::string_view key, std::string_view value) {
  if (key == "trace") {
    if (settings.trace) throw BadTest("'-- trace:' is given twice");
    settings.trace = value;
  } else if (key == "lolac") {
    set_lolac_flags(settings, words_of(value));
  } else if (key == "monitor") {
    for (std::string& word : words_of(value)) settings.monitor_flags.push_back(std::move(word));
  } else if (key == "status") {
    if (value.size() != 1 || value[0] < '0' || value[0] > '3')
      throw BadTest(fmt::format("'-- status:' takes 0, 1, 2 or 3, not '{}'", value));
    settings.status = value[0] - '0';
  } else if (key == "stderr") {
    for (const std::string_view phrase : split(value, ", ")) settings.phrases.emplace_back(phrase);
  }
}

}  // namespace

Settings read_settings(const std::string& specification) {
  Settings settings;
  for (const std::string_view line : lines_of(specification)) {
    if (!line.starts_with("--")) break;
    const size_t colon = line.find(':');
    if (colon != line.npos)
      set(settings, trim(line.substr(2, colon - 2)), trim(line.substr(colon + 1)));
  }
  return settings;
}

}  // namespace lolac::regression
