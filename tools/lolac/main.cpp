// lolac's command line.

#include <CLI/CLI.hpp>

#include "driver/commands.h"
#include "explain/command.h"
#include "flags/values.h"
#include "lola/program.h"
#include "regression/test.h"
#include "report/command.h"

namespace lolac::driver {
namespace {

constexpr int kBadUsage = 2;
constexpr int kInternalError = 70;

void add_spec_options(CLI::App& command, SpecOptions& spec) {
  command.add_option("SPEC", spec.path, "The specification")->type_name("FILE");
  command.add_option("-I", spec.includes, "Also look for libraries, innerspecs and headers here")
      ->type_name("DIR")
      ->allow_extra_args(false);
  command.add_flag("--allow-unbounded", spec.allow_unbounded, "Accept a future with no bound");
  command.add_flag("--number-alerts", spec.numbers_alerts)->group("");  // for `lolac test`
}

void add_test_options(CLI::App& command, regression::TestOptions& tests) {
  command.add_option("PATH", tests.paths, "Specifications, or folders to search (.)")
      ->type_name("");
  command.add_option("-I", tests.includes, "Also look for libraries and innerspecs here")
      ->type_name("DIR")
      ->allow_extra_args(false);
  command.add_flag("--interpret", tests.interprets, "Interpret; needs no C++ compiler");
  command.add_flag("--update", tests.updates, "Rewrite the expected rows and alerts");
  command.add_option("--junit", tests.junit, "Also write the results as JUnit XML")
      ->type_name("FILE");
  command.add_option("-j,--jobs", tests.jobs, "How many to run at once (one per processor)")
      ->type_name("N")
      ->check(CLI::Range(1, 1024).description(""));
}

void add_optimization_level(CLI::App& command, SpecOptions& spec) {
  command
      .add_option_function<int>(
          "-O", [&](int level) { spec.optimize = level > 0; }, "0 turns lolac's passes off")
      ->type_name("LEVEL");
}

void add_library_options(CLI::App& command, bool& is_library, LibraryOptions& library) {
  CLI::Option* flag =
      command.add_flag("--library", is_library, "Write a C++ header and source to embed")
          ->excludes("--emit", "--native", "--nats");
  command.add_option("--name", library.name, "Of the library's namespace and files (SPEC_monitor)")
      ->type_name("NAME")
      ->check(objection_to_library_name)
      ->needs(flag);
  command.add_option("--depfile", library.depfile, "Write a Make rule of what the library needs")
      ->type_name("FILE")
      ->needs(flag);
}

void add_explanation_limits(CLI::App& command, explain::Limits& limits, Int& kept_events) {
  const auto with_default = [](const std::string& help, auto value) {
    return help + " (" + std::to_string(value) + ")";
  };
  lola::add_count(command, "--depth", limits.depth,
                  with_default("How many streams deep", limits.depth));
  lola::add_count(command, "--width", limits.width,
                  with_default("How many changes or keys in a list", limits.width));
  lola::add_count(command, "--keep", kept_events,
                  with_default("How many events back", kept_events));
}

void add_explain_options(CLI::App& command, lola::TraceFlags& trace, explain::Options& options) {
  lola::add_count(command, "--at", options.instant, "This instant, instead of the first alert's")
      ->type_name("INSTANT");
  add_explanation_limits(command, options.limits, options.kept_events);
  trace.add_to(command);
  command.add_option("STREAM", options.stream, "This stream, instead of the triggers")
      ->type_name("")
      ->group("Options");
}

void add_report_options(CLI::App& command, lola::TraceFlags& trace, report::Options& options) {
  command.add_option("-o,--output", options.output, "The page to write")
      ->type_name("FILE")
      ->required();
  lola::add_count(command, "--explain", options.explained_per_trigger,
                  "How many alerts of each trigger to explain (10)");
  add_explanation_limits(command, options.limits, options.kept_events);
  trace.add_to(command);
}

// Whatever follows --past-command is another program's, and not for CLI11 to read.
std::vector<std::string> take_past_command(std::vector<std::string>& words) {
  const auto first = std::ranges::find(words, "--past-command");
  std::vector<std::string> taken(first, words.end());
  words.erase(first, words.end());
  return taken;
}

int dispatch(std::vector<std::string> words) {
  SpecOptions spec;
  BuildOptions build;
  std::optional<Stage> stage;
  bool is_library = false;
  LibraryOptions library;
  regression::TestOptions tests;
  lola::TraceFlags trace;
  explain::Options question;
  report::Options page;

  CLI::App app("Compiles a stream specification to a monitor.", "lolac");
  app.set_version_flag("--version", "lolac " LOLA_VERSION);
  app.require_subcommand(0, 1);
  add_spec_options(app, spec);
  add_optimization_level(app, spec);
  app.add_option("-o,--output", build.output, "The monitor to write, or a library's folder")
      ->type_name("PATH");
  app.add_flag("--native", build.is_native, "Use every instruction that this machine has");
  app.add_flag("--nats", build.has_nats, "Add the commands for running on NATS JetStream");
  const std::map<std::string, Stage> stages{
      {"ast", Stage::Ast}, {"ir", Stage::Ir}, {"graph", Stage::Graph}, {"cpp", Stage::Cpp}};
  app.add_option_function<std::string>(
         "--emit", [&](const std::string& name) { stage = stages.at(name); },
         "Print this stage instead of building a monitor")
      ->check(CLI::IsMember(stages));
  add_library_options(app, is_library, library);

  CLI::App& checking =
      *app.add_subcommand("check", "Check a specification, and show what each stream costs");
  add_spec_options(checking, spec);
  add_optimization_level(checking, spec);

  CLI::App& running =
      *app.add_subcommand("run", "Interpret a specification; takes a trace and a monitor's flags");
  add_spec_options(running, spec);
  running.allow_extras();
  running.footer("The monitor's flags: lolac run SPEC --help");

  CLI::App& testing =
      *app.add_subcommand("test", "Run specifications on their traces, and compare the results");
  add_test_options(testing, tests);

  CLI::App& explaining = *app.add_subcommand("explain", "Say why a trigger fired on a trace");
  add_spec_options(explaining, spec);
  add_explain_options(explaining, trace, question);

  CLI::App& reporting =
      *app.add_subcommand("report", "Plot a trace's streams and explain its alerts, in HTML");
  add_spec_options(reporting, spec);
  add_report_options(reporting, trace, page);

  const bool is_run = !words.empty() && words[0] == "run";
  std::vector<std::string> passed_on =
      is_run ? take_past_command(words) : std::vector<std::string>();
  if (is_run && words.size() > 1 && !words[1].starts_with('-')) running.set_help_flag();
  try {
    std::ranges::reverse(words);
    app.parse(words);
    if (!testing && spec.path.empty()) throw CLI::RequiredError("SPEC");
    if (app.get_subcommands().empty() && !stage && build.output.empty())
      throw CLI::RequiredError(is_library ? "-o DIR" : "-o MONITOR");
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : kBadUsage;
  }

  if (testing) return regression::test(tests);
  if (checking) return check(spec);
  if (explaining) return explain::explain(spec, trace, question);
  if (reporting) return report::report(spec, trace, page);
  if (running) {
    const std::vector<std::string> extras = app.remaining(true);
    passed_on.insert(passed_on.begin(), extras.begin(), extras.end());
    return run(spec, passed_on);
  }
  if (is_library) return make_library(spec, build.output, library);
  return stage ? emit(spec, *stage, build.output) : compile(spec, build);
}

int guarded(void* words) {
  try {
    return dispatch(std::move(*static_cast<std::vector<std::string>*>(words)));
  } catch (const std::bad_alloc&) {
    std::cerr << "lolac: error: out of memory\n";
    return 1;
  } catch (const std::exception& error) {
    std::cerr << "lolac: internal error, please report it: " << error.what() << '\n';
    return kInternalError;
  }
}

}  // namespace
}  // namespace lolac::driver

int main(int argc, char** argv) {
  std::vector<std::string> words(argv + 1, argv + argc);
  return lola::on_deep_stack(lolac::driver::guarded, &words);
}
