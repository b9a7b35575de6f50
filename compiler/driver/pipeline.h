#pragma once

#include <string>
#include <vector>

#include "analysis/schedule.h"
#include "syntax/modules.h"

namespace lolac::driver {

struct SpecOptions {
  std::string path;
  std::vector<std::string> includes;
  bool allow_unbounded = false;
  bool optimize = true;
  bool numbers_alerts = false;
};

// The sources read for one specification, and what was found wrong with them.
struct Compilation {
  Sources sources;
  Diagnostics diagnostics;

  // Prints the diagnostics on standard error, and gives lolac's exit status.
  int conclude() const;
};

struct ScheduledProgram {
  ir::Program program;
  analysis::Schedule schedule;
};

// Each gives nothing if it reports an error.
std::optional<syntax::Modules> parse(const SpecOptions& options, Compilation& compilation);
std::optional<ScheduledProgram> lower(const SpecOptions& options, Compilation& compilation);

}  // namespace lolac::driver
