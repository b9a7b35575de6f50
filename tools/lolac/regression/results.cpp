#include "regression/results.h"

#include <fmt/format.h>

#include <algorithm>
#include <iostream>
#include <sstream>

#include "lola/render.h"

namespace lolac::regression {
namespace {

void print_list(std::string_view title, const std::vector<std::string>& items) {
  if (items.empty()) return;
  std::cout << '\n' << title << ":\n";
  for (const std::string& item : items) std::cout << "  " << lola::printable(item) << '\n';
}

}  // namespace

size_t SuiteResults::failures() const {
  return std::ranges::count_if(results, [](const Result& result) { return !!result.failure; });
}

void print_results(const SuiteResults& suite) {
  for (const Result& result : suite.results) {
    const char* verdict = result.failure ? "FAIL" : result.is_updated ? "updated" : "ok";
    const std::string name =
        suite.specification + (result.trace.empty() ? "" : " on " + result.trace);
    std::cout << fmt::format("{:<7} {}\n", verdict, lola::printable(name));
    std::istringstream reason(result.failure.value_or(""));
    for (std::string line; std::getline(reason, line);)
      std::cout << "        " << lola::printable(line) << '\n';
  }
  std::cout.flush();
}

bool print_summary(std::span<const SuiteResults> suites) {
  std::vector<std::string> untested;
  std::vector<std::string> silent;
  size_t tests = 0;
  size_t failures = 0;
  for (const SuiteResults& suite : suites) {
    if (suite.results.empty()) untested.push_back(suite.specification);
    silent.insert(silent.end(), suite.silent_triggers.begin(), suite.silent_triggers.end());
    tests += suite.results.size();
    failures += suite.failures();
  }
  print_list("Specifications with no trace", untested);
  print_list("Triggers that no trace fired", silent);
  if (tests == 0) {
    std::cout << "\nFound no tests. A test is NAME.lola with a trace, such as NAME.csv, and "
                 "NAME.expected.jsonl.\n";
  }
  std::cout << fmt::format("\n{} passed, {} failed\n", tests - failures, failures) << std::flush;
  return tests > 0 && failures == 0;
}

}  // namespace lolac::regression
