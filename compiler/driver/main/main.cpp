// lolac's command line.

#include <CLI/CLI.hpp>

#include "driver/commands.h"
#include "lola/program.h"
#include "regression/test.h"

namespace lolac::driver {
namespace {

constexpr int kBadUsage = 2;
constexpr int kInternalError = 70;

void add_spec_options(CLI::App& command, SpecOptions& spec) {
  command.add_option("SPEC", spec.path, "The specification")->type_name("FILE");
  command.add_option("-I", spec.includes, "Also look for libraries and innerspecs here")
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
  regression::TestOptions tests;

  CLI::App app("Compiles a stream specification to a monitor.", "lolac");
  app.set_version_flag("--version", "lolac " LOLA_VERSION);
  app.require_subcommand(0, 1);
  add_spec_options(app, spec);
  add_optimization_level(app, spec);
  app.add_option("-o,--output", build.output, "The monitor to write")->type_name("FILE");
  app.add_flag("--native", build.is_native, "Use every instruction that this machine has");
  const std::map<std::string, Stage> stages{
      {"ast", Stage::Ast}, {"ir", Stage::Ir}, {"graph", Stage::Graph}, {"cpp", Stage::Cpp}};
  app.add_option_function<std::string>(
         "--emit", [&](const std::string& name) { stage = stages.at(name); },
         "Print this stage instead of building a monitor")
      ->check(CLI::IsMember(stages));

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

  const bool is_run = !words.empty() && words[0] == "run";
  std::vector<std::string> passed_on =
      is_run ? take_past_command(words) : std::vector<std::string>();
  if (is_run && words.size() > 1 && !words[1].starts_with('-')) running.set_help_flag();
  try {
    std::ranges::reverse(words);
    app.parse(words);
    if (!testing && spec.path.empty()) throw CLI::RequiredError("SPEC");
    if (app.get_subcommands().empty() && !stage && build.output.empty())
      throw CLI::RequiredError("-o MONITOR");
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : kBadUsage;
  }

  if (testing) return regression::test(tests);
  if (checking) return check(spec);
  if (running) {
    const std::vector<std::string> extras = app.remaining(true);
    passed_on.insert(passed_on.begin(), extras.begin(), extras.end());
    return run(spec, passed_on);
  }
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
