#include "driver/commands.h"

#include <iostream>
#include <sstream>

#include "analysis/dependencies.h"
#include "codegen/emit.h"
#include "driver/cost_table.h"
#include "driver/installation.h"
#include "driver/subprocess.h"
#include "interpret/interpreter.h"
#include "ir/print.h"
#include "lola/run_main.h"
#include "syntax/print.h"

namespace lolac::driver {
namespace {

namespace fs = std::filesystem;

bool would_overwrite_source(const fs::path& output, Compilation& compilation) {
  for (const fs::path& source : compilation.source_paths()) {
    if (std::error_code missing; !fs::equivalent(output, source, missing)) continue;
    compilation.diagnostics.report(Problem::CannotWrite, {}, output.string(),
                                   "it is part of the specification");
    return true;
  }
  return false;
}

std::optional<ScheduledProgram> lower_and_check_cpp(const SpecOptions& spec,
                                                    Compilation& compilation) {
  std::optional<ScheduledProgram> lowered = lower(spec, compilation);
  if (lowered) check_foreign(lowered->program, spec.includes, compilation.diagnostics);
  if (compilation.diagnostics.has_errors()) return std::nullopt;
  return lowered;
}

void print_stage(const SpecOptions& spec, Stage stage, Compilation& compilation,
                 std::ostream& out) {
  if (stage == Stage::Ast) {
    if (const std::optional<syntax::Modules> modules = parse(spec, compilation))
      syntax::print(*modules, out);
    return;
  }
  const std::optional<ScheduledProgram> lowered = lower(spec, compilation);
  if (!lowered) return;
  if (stage == Stage::Ir) ir::print(lowered->program, out);
  if (stage == Stage::Graph) analysis::print_graph(lowered->program, out);
  if (stage == Stage::Cpp)
    out << codegen::emit(lowered->program, lowered->schedule, compilation.sources);
}

}  // namespace

void add_own_folder_to_path() {
  const char* path = std::getenv("PATH");
  const std::string folder = Installation::locate().executable.parent_path();
  setenv("PATH", (path != nullptr ? fmt::format("{}:{}", path, folder) : folder).c_str(), 1);
}

int compile(const SpecOptions& spec, const BuildOptions& build) {
  Compilation compilation;
  const std::optional<ScheduledProgram> lowered = lower(spec, compilation);
  if (lowered && build.has_nats && !lowered->program.partition) {
    compilation.diagnostics.report(Problem::NeedsPartition, {})
        .help("add 'partition by KEY'; 'partition by ()' keeps all the events together");
  } else if (lowered && !would_overwrite_source(build.output, compilation)) {
    const auto commands = build.has_nats ? codegen::Commands::WithNats : codegen::Commands::Plain;
    build_monitor(codegen::emit(lowered->program, lowered->schedule, compilation.sources, commands),
                  lowered->program, spec.includes, build, compilation.diagnostics);
  }
  return compilation.conclude();
}

int make_library(const SpecOptions& spec, const fs::path& folder, const LibraryOptions& library) {
  Compilation compilation;
  const std::optional<ScheduledProgram> lowered = lower_and_check_cpp(spec, compilation);
  if (lowered && !refuse_partition(lowered->program, "--library", compilation.diagnostics) &&
      !would_overwrite_source(library.depfile, compilation))
    write_library(*lowered, spec.path, folder, library, compilation);
  return compilation.conclude();
}

int emit(const SpecOptions& spec, Stage stage, const fs::path& output) {
  Compilation compilation;
  std::ostringstream text;
  print_stage(spec, stage, compilation, output.empty() ? std::cout : text);
  if (!output.empty() && !compilation.diagnostics.has_errors() &&
      !would_overwrite_source(output, compilation)) {
    try {
      write_file(output, text.view());
    } catch (const fs::filesystem_error& error) {
      compilation.diagnostics.report(Problem::CannotWrite, {}, output.string(),
                                     error.code().message());
    }
  }
  return compilation.conclude();
}

int check(const SpecOptions& spec) {
  Compilation compilation;
  const std::optional<ScheduledProgram> lowered = lower_and_check_cpp(spec, compilation);
  const int status = compilation.conclude();
  if (lowered) print_cost_table(*lowered, compilation.sources, std::cout);
  return status;
}

int run(const SpecOptions& spec, const std::vector<std::string>& monitor_arguments) {
  Compilation compilation;
  std::optional<ScheduledProgram> lowered = lower_to_interpret(spec, compilation);
  // Warnings are left to the other commands, so that this one prints what the monitor would.
  if (!lowered) return compilation.conclude();

  std::vector<const char*> arguments{"lolac run"};
  for (const std::string& argument : monitor_arguments) arguments.push_back(argument.c_str());
  add_own_folder_to_path();
  return lola::run_main(
      *interpret::interpret(lowered->program, lowered->schedule, compilation.sources),
      static_cast<int>(arguments.size()), arguments.data(), fs::absolute(spec.path).parent_path());
}

}  // namespace lolac::driver
