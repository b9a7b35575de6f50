#pragma once

// Finds tests by the names of their files.

#include "regression/settings.h"

namespace lolac::regression {

// A trace and what is expected of it. Any of the files may be missing.
struct Case {
  std::filesystem::path trace;  // relative to the specification; empty if there is none
  std::filesystem::path rows;
  std::filesystem::path alerts;
};

struct Suite {
  std::filesystem::path specification;
  Settings settings;
  std::vector<Case> cases;
  std::optional<std::string> defect;  // why it cannot be run

  std::filesystem::path folder() const { return specification.parent_path(); }
  bool expects_rejection() const { return cases.empty() && !settings.phrases.empty(); }
  bool is_untested() const { return cases.empty() && !expects_rejection() && !defect; }
};

// The specifications at or under the paths, in order. One that is named outright must have a test.
std::vector<Suite> discover(const std::vector<std::filesystem::path>& paths);

}  // namespace lolac::regression
