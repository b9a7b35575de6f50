#include "driver/pipeline.h"

#include <unistd.h>

#include <iostream>

#include "analysis/literals.h"
#include "driver/installation.h"
#include "driver/number_alerts.h"
#include "driver/state_formats.h"
#include "driver/subprocess.h"
#include "elaborate/elaborate.h"
#include "ir/verify.h"
#include "optimize/optimize.h"
#include "types/check.h"

namespace lolac::driver {
namespace {

std::vector<types::PrimitiveSignature> primitives() {
  std::vector<types::PrimitiveSignature> signatures;
  for (const Builtin& builtin : builtins()) signatures.push_back({builtin.name, builtin.type});
  return signatures;
}

ir::Program verified(ir::Program program) {
  const std::vector<std::string> breaches = ir::verify(program);
  if (!breaches.empty()) throw std::logic_error("malformed IR: " + breaches.front());
  return program;
}

std::optional<ir::NodeId> first_foreign_call(const ir::Program& program) {
  std::optional<ir::NodeId> found;
  for (const ir::Machine& machine : program.machines) {
    if (machine.kind == ir::Machine::Kind::Unused) continue;
    ir::walk(*program.graph, program.roots(machine), [&](ir::NodeId id) {
      if (!found && (*program.graph)[id].as<ir::ForeignCall>() != nullptr) found = id;
    });
  }
  return found;
}

syntax::SearchPath search_path(const SpecOptions& options) {
  return {{options.includes.begin(), options.includes.end()},
          Installation::locate().standard_library};
}

std::optional<ScheduledProgram> lower_plainly(const std::optional<syntax::Modules>& modules,
                                              const SpecOptions& options, Compilation& compilation,
                                              ir::Phrases* phrases) {
  if (!modules) return std::nullopt;
  auto& [sources, diagnostics, cpp_headers] = compilation;
  cpp_headers = modules->cpp_headers;
  const std::optional<typed::Program> typed =
      types::check(*modules, primitives(), sources, diagnostics);
  if (!typed) return std::nullopt;
  std::optional<ir::Program> elaborated =
      elaborate::elaborate(*typed, sources, diagnostics, phrases);
  if (!elaborated) return std::nullopt;
  if (options.numbers_alerts) number_alerts(*elaborated);
  ir::Program plain = verified(std::move(*elaborated));
  std::optional<analysis::Schedule> schedule =
      analysis::schedule(plain, {options.allow_unbounded}, diagnostics);
  if (!schedule) return std::nullopt;
  return ScheduledProgram{std::move(plain), std::move(*schedule)};
}

// The first release read a .hlola file as it did any other.
enum class HLola { Known, Unknown };

std::optional<ScheduledProgram> lower_again(const SpecOptions& options,
                                            const syntax::SearchPath& search, HLola hlola) {
  Compilation again;
  auto modules = syntax::load(options.path, search, again.sources, again.diagnostics);
  if (modules && hlola == HLola::Unknown) {
    for (syntax::Module& module : modules->all) module.is_hlola = false;
  }
  return lower_plainly(modules, options, again, nullptr);
}

// A specification that uses a library of which stdlib/format-1 keeps the first version is compiled
// a second time, with that version.
void add_state_formats(ScheduledProgram& plain, const syntax::Modules& modules,
                       const SpecOptions& options, const Sources& sources) {
  const std::string text = user_text(modules, sources);
  syntax::SearchPath search = search_path(options);
  for (const SourceFile& file : sources.files()) {
    const auto name = std::filesystem::path(file.path).filename();
    search.texts[file.path] =
        file.is_standard
            ? read_file(search.standard_library / "format-1" / name).value_or(file.text)
            : file.text;
  }
  const bool is_as_it_was = std::ranges::all_of(sources.files(), [&](const SourceFile& file) {
    return search.texts[file.path] == file.text;
  });
  if (is_as_it_was) {
    plain.program.format_1_state = format_1(text, plain);
  } else if (const auto first = lower_again(options, search, HLola::Known)) {
    plain.program.format_1_state = format_1(text, *first);
    order_fields_as(first->program, plain.program);
  }
  // Where `intdiv` was `div`, that shows in the titles of streams, and so in the fingerprint.
  const bool has_hlola_intdiv = std::ranges::any_of(modules.all, [&](const syntax::Module& module) {
    return module.is_hlola && sources[module.file.source].text.find("intdiv") != std::string::npos;
  });
  if (has_hlola_intdiv) {
    if (const auto rounding = lower_again(options, search, HLola::Unknown))
      adopt_fingerprint(format_1(text, *rounding), plain.program.format_1_state);
  }
  plain.program.state = current_state_format(text, plain);
}

}  // namespace

std::vector<std::filesystem::path> Compilation::source_paths() const {
  std::vector<std::filesystem::path> paths;
  for (const SourceFile& file : sources.files()) paths.emplace_back(file.path);
  for (const CppHeader& header : cpp_headers) {
    if (header.path.starts_with('/')) paths.emplace_back(header.path);
  }
  return paths;
}

int Compilation::conclude() const {
  const bool has_colour = isatty(STDERR_FILENO) == 1 && std::getenv("NO_COLOR") == nullptr;
  diagnostics.print(sources, std::cerr, has_colour);
  return diagnostics.has_errors() ? 1 : 0;
}

std::optional<syntax::Modules> parse(const SpecOptions& options, Compilation& compilation) {
  const std::filesystem::path standard = Installation::locate().standard_library;
  if (!std::filesystem::exists(standard / "Prelude.lola")) {
    compilation.diagnostics
        .report(Problem::IncompleteInstallation, {}, "the standard library", standard.string())
        .help(
            "install lolac again; it must stay in its bin folder, though a link to it may go "
            "anywhere");
    return std::nullopt;
  }
  return syntax::load(options.path, search_path(options), compilation.sources,
                      compilation.diagnostics);
}

std::optional<ScheduledProgram> lower(const SpecOptions& options, Compilation& compilation,
                                      ir::Phrases* phrases) {
  const std::optional<syntax::Modules> modules = parse(options, compilation);
  std::optional<ScheduledProgram> plain = lower_plainly(modules, options, compilation, phrases);
  if (!plain) return std::nullopt;
  analysis::check_literals(plain->program, compilation.diagnostics);
  if (phrases == nullptr) add_state_formats(*plain, *modules, options, compilation.sources);
  if (!options.optimize) return plain;
  ir::Program optimized = verified(optimize::optimize(std::move(plain->program), plain->schedule));
  analysis::Schedule schedule = analysis::reschedule(optimized, plain->schedule);
  return ScheduledProgram{std::move(optimized), std::move(schedule)};
}

std::optional<ScheduledProgram> lower_to_interpret(SpecOptions options, Compilation& compilation,
                                                   ir::Phrases* phrases) {
  options.optimize = false;
  std::optional<ScheduledProgram> lowered = lower(options, compilation, phrases);
  const std::optional<ir::NodeId> id =
      lowered ? first_foreign_call(lowered->program) : std::nullopt;
  if (!id) return lowered;
  const ir::Node& call = (*lowered->program.graph)[*id];
  const ForeignId function = call.as<ir::ForeignCall>()->function;
  compilation.diagnostics
      .report(Problem::NeedsCompiling, call.site, lowered->program.foreign.functions[function].name)
      .help("compile it with 'lolac SPEC -o MONITOR', and test it without --interpret");
  return std::nullopt;
}

bool refuse_partition(const ir::Program& program, std::string_view command,
                      Diagnostics& diagnostics) {
  if (!program.partition) return false;
  const ir::StreamId key = program.machines[program.partition->key].outputs[0];
  diagnostics.report(Problem::CannotPartition, program.streams[key].span, command)
      .help("leave this line out, and give it the events of one key");
  return true;
}

}  // namespace lolac::driver
