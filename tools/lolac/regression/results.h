#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace lolac::regression {

struct Result {
  std::string trace;  // empty if the test is of the specification alone
  std::optional<std::string> failure;
  bool is_updated = false;
  double seconds = 0;
};

struct SuiteResults {
  std::string specification;
  std::vector<Result> results;
  std::vector<std::string> silent_triggers;  // that no trace fired

  size_t failures() const;
};

void print_results(const SuiteResults& suite);

// Ends with "N passed, N failed". Tells whether there were tests, and all passed.
bool print_summary(std::span<const SuiteResults> suites);

// In JUnit's XML. Throws std::filesystem::filesystem_error.
void write_junit(std::span<const SuiteResults> suites, const std::filesystem::path& file);

}  // namespace lolac::regression
