#include "report/command.h"

#include <fmt/format.h>
#include <unistd.h>

#include <filesystem>
#include <iostream>

#include "driver/subprocess.h"
#include "explain/citations.h"
#include "report/page.h"

namespace lolac::report {
namespace {

namespace fs = std::filesystem;

// Asked before the run, which may be long.
std::optional<std::string> obstacle_to_writing(const fs::path& output, const Sources& sources,
                                               const lola::TraceFlags& trace) {
  std::error_code absent;
  if (output.empty()) return "the path is empty";
  if (trace.reads(output)) return "it is the trace";
  for (const SourceFile& file : sources.files()) {
    if (fs::equivalent(output, file.path, absent)) return "it is part of the specification";
  }
  if (fs::is_directory(output, absent)) return "it is a folder";
  const fs::path target = fs::exists(output, absent) ? output : fs::absolute(output).parent_path();
  if (access(target.c_str(), W_OK) != 0) return std::generic_category().message(errno);
  return std::nullopt;
}

int write_report(explain::Session& session, const driver::SpecOptions& spec,
                 const lola::TraceFlags& trace, const Options& options) {
  const auto refuse = [&](const std::string& reason) {
    return explain::refuse(fmt::format("cannot write '{}': {}", options.output, reason));
  };
  if (const auto obstacle = obstacle_to_writing(options.output, session.sources(), trace))
    return refuse(*obstacle);

  Summary found = summarise(session, options.limits, options.explained_per_trigger);
  session.close();
  if (!found.failure.empty()) std::cerr << found.failure << '\n';
  if (session.bad_line() && found.events == 0) return explain::kBadInput;
  explain::quote_lines(found.explanations, trace);
  try {
    driver::write_file(options.output, page(found, spec.path, trace.trace()));
  } catch (const fs::filesystem_error& error) {
    refuse(error.code().message());
    return explain::kFault;
  }
  return session.fault()      ? explain::kFault
         : session.bad_line() ? explain::kBadInput
                              : explain::kSuccess;
}

}  // namespace

int report(const driver::SpecOptions& spec, const lola::TraceFlags& trace, const Options& options) {
  return explain::with_session(spec, trace, options.kept_events, [&](explain::Session& session) {
    return write_report(session, spec, trace, options);
  });
}

}  // namespace lolac::report
