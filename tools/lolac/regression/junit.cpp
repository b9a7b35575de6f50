#include <fmt/format.h>

#define BOOST_BIND_GLOBAL_PLACEHOLDERS
#include <sstream>

#include "driver/subprocess.h"
#include "lola/render.h"
#include "regression/results.h"

namespace lolac::regression {
namespace {

// XML has no way to write most control characters, nor two of Unicode's non-characters.
std::string xml_text(const std::string& text) {
  constexpr std::pair<std::string_view, std::string_view> kEscapes[] = {
      {"&", "&amp;"},  {"<", "&lt;"},         {">", "&gt;"},        {"\"", "&quot;"},
      {"'", "&apos;"}, {"\uFFFE", "\\ufffe"}, {"\uFFFF", "\\uffff"}};
  std::string safe;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);)
    safe += (safe.empty() ? "" : "\n") + lola::printable(line);
  for (const auto& [character, escape] : kEscapes) {
    for (size_t at = 0; (at = safe.find(character, at)) != safe.npos; at += escape.size())
      safe.replace(at, character.size(), escape);
  }
  return safe;
}

// `start` is the name with any attributes, and `children` are whole lines.
std::string element(size_t depth, const std::string& start, const std::string& children) {
  const std::string margin(2 * depth, ' ');
  if (children.empty()) return fmt::format("{}<{}/>\n", margin, start);
  return fmt::format("{0}<{1}>\n{2}{0}</{3}>\n", margin, start, children,
                     start.substr(0, start.find(' ')));
}

std::string test_case(const std::string& specification, const Result& result) {
  const std::string reason = xml_text(result.failure.value_or(""));
  return element(
      2,
      fmt::format(R"(testcase classname="{}" name="{}" time="{:.3f}")", xml_text(specification),
                  xml_text(result.trace.empty() ? specification : result.trace), result.seconds),
      result.failure ? fmt::format("      <failure message=\"{}\">{}</failure>\n",
                                   reason.substr(0, reason.find('\n')), reason)
                     : "");
}

std::string test_suite(const SuiteResults& suite) {
  std::string children, notes;
  for (const Result& result : suite.results) children += test_case(suite.specification, result);
  for (const std::string& trigger : suite.silent_triggers)
    notes += "never fired: " + trigger + '\n';
  if (!notes.empty()) children += fmt::format("    <system-out>{}</system-out>\n", xml_text(notes));
  return element(1,
                 fmt::format(R"(testsuite name="{}" tests="{}" failures="{}")",
                             xml_text(suite.specification), suite.results.size(), suite.failures()),
                 children);
}

}  // namespace

void write_junit(std::span<const SuiteResults> suites, const std::filesystem::path& file) {
  std::string children;
  for (const SuiteResults& suite : suites) {
    if (!suite.results.empty()) children += test_suite(suite);
  }
  driver::write_file(
      file, "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n" + element(0, "testsuites", children));
}

}  // namespace lolac::regression
