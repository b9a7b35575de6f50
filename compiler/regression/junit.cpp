#include <fmt/core.h>

#define BOOST_BIND_GLOBAL_PLACEHOLDERS
#include <boost/algorithm/string/replace.hpp>
#include <boost/property_tree/xml_parser.hpp>
#include <sstream>

#include "driver/subprocess.h"
#include "lola/render.h"
#include "regression/results.h"

namespace lolac::regression {
namespace {

using Element = boost::property_tree::ptree;

// XML has no way to write most control characters, nor two of Unicode's non-characters.
std::string xml_text(const std::string& text) {
  std::string safe;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);)
    safe += (safe.empty() ? "" : "\n") + lola::printable(line);
  boost::replace_all(safe, "\uFFFE", "\\ufffe");
  boost::replace_all(safe, "\uFFFF", "\\uffff");
  return safe;
}

Element test_case(const std::string& specification, const Result& result) {
  Element element;
  element.put("<xmlattr>.classname", xml_text(specification));
  element.put("<xmlattr>.name", xml_text(result.trace.empty() ? specification : result.trace));
  element.put("<xmlattr>.time", fmt::format("{:.3f}", result.seconds));
  if (result.failure) {
    const std::string reason = xml_text(*result.failure);
    element.put("failure", reason).put("<xmlattr>.message", reason.substr(0, reason.find('\n')));
  }
  return element;
}

Element test_suite(const SuiteResults& suite) {
  Element element;
  element.put("<xmlattr>.name", xml_text(suite.specification));
  element.put("<xmlattr>.tests", suite.results.size());
  element.put("<xmlattr>.failures", suite.failures());
  for (const Result& result : suite.results)
    element.add_child("testcase", test_case(suite.specification, result));
  std::string notes;
  for (const std::string& trigger : suite.silent_triggers)
    notes += "never fired: " + trigger + '\n';
  if (!notes.empty()) element.put("system-out", xml_text(notes));
  return element;
}

}  // namespace

void write_junit(std::span<const SuiteResults> suites, const std::filesystem::path& file) {
  Element document;
  Element& root = document.put_child("testsuites", {});
  for (const SuiteResults& suite : suites) {
    if (!suite.results.empty()) root.add_child("testsuite", test_suite(suite));
  }
  std::ostringstream text;
  write_xml(text, document, boost::property_tree::xml_writer_make_settings<std::string>(' ', 2));
  driver::write_file(file, text.view());
}

}  // namespace lolac::regression
