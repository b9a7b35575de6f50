#pragma once

#include <string>
#include <vector>

#include "analysis/schedule.h"
#include "ir/phrases.h"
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
  std::vector<CppHeader> cpp_headers;

  // Every file that is known to be part of the specification.
  std::vector<std::filesystem::path> source_paths() const;

  // Prints the diagnostics on standard error, and gives lolac's exit status.
  int conclude() const;
};

struct ScheduledProgram {
  ir::Program program;
  analysis::Schedule schedule;
};

// Each gives nothing if it reports an error.
std::optional<syntax::Modules> parse(const SpecOptions& options, Compilation& compilation);
std::optional<ScheduledProgram> lower(const SpecOptions& options, Compilation& compilation,
                                      ir::Phrases* phrases = nullptr);
// The same for a command that interprets: never optimised, and an error if it would call C++.
std::optional<ScheduledProgram> lower_to_interpret(SpecOptions options, Compilation& compilation,
                                                   ir::Phrases* phrases = nullptr);

// For a command that knows of one monitor only. True if it reports an error.
bool refuse_partition(const ir::Program& program, std::string_view command,
                      Diagnostics& diagnostics);

}  // namespace lolac::driver
