#include "regression/runner.h"

#include <fmt/format.h>

#include <charconv>
#include <chrono>

#include "driver/installation.h"
#include "regression/compare.h"
#include "regression/text.h"

namespace lolac::regression {
namespace {

namespace fs = std::filesystem;

// So that it is not taken for a flag.
std::string as_argument(const fs::path& path) {
  return path.string().starts_with('-') ? "." / path : path;
}

// Where `lolac run` looks for adapters.
std::string adapter_path(const fs::path& folder) {
  const char* path = std::getenv("PATH");
  return fmt::format("PATH={}:{}:{}", fs::absolute(folder / ".").string(),
                     path != nullptr ? path : "/usr/bin:/bin",
                     driver::Installation::locate().executable.parent_path().string());
}

// Takes the numbers of --number-alerts out of standard error.
void read_errors(const std::string& errors, Outcome& run) {
  for (const std::string_view text : split(errors, "\n")) {
    std::string line(text);
    const size_t mark = line.find(": #");
    if (line.starts_with(kAlertPrefix) && mark != line.npos) {
      size_t trigger = 0;
      const char* end = std::from_chars(&line[mark + 3], line.data() + line.size(), trigger).ptr;
      line.erase(mark + 1, end - &line[mark + 1]);
      run.fired.insert(trigger);
      run.alerts += line + '\n';
    }
    run.errors += line + '\n';
  }
}

}  // namespace

void Runner::build() const {
  if (interprets_) return;
  std::vector<std::string> words = lolac_words();
  words.insert(words.end(), {"-o", scratch_ / "monitor"});
  const Outcome built = execute(std::move(words));
  if (built.status != 0) throw BadTest("cannot build the monitor:\n" + built.errors);
}

Outcome Runner::run(const Case& test, const std::vector<std::string>& monitor_flags) const {
  if (test.trace.empty())
    throw BadTest(fmt::format("there is no trace for {}",
                              (fs::exists(test.rows) ? test.rows : test.alerts).string()));
  std::vector<std::string> words{"env", adapter_path(suite_.folder()), scratch_ / "monitor"};
  if (interprets_) {
    words = lolac_words();
    words.insert(words.begin() + 1, "run");
  }
  words.push_back(as_argument(test.trace));
  words.insert(words.end(), monitor_flags.begin(), monitor_flags.end());
  return execute(std::move(words));
}

std::vector<std::string> Runner::lolac_words() const {
  std::vector<std::string> words{driver::Installation::locate().executable,
                                 as_argument(suite_.specification.filename()), "--number-alerts"};
  for (const std::string& folder : suite_.settings.includes)
    words.insert(words.end(), {"-I", as_argument(folder)});
  if (suite_.settings.allow_unbounded) words.emplace_back("--allow-unbounded");
  return words;
}

Outcome Runner::execute(std::vector<std::string> words) const {
  const driver::ScratchFolder files(scratch_ / "");
  const driver::Command command{std::move(words), files / "out", files / "err", suite_.folder()};
  const auto start = std::chrono::steady_clock::now();
  const std::optional<int> status = driver::run_command(command);
  if (!status) throw BadTest(fmt::format("cannot start {}", command.words[0]));

  Outcome run{*status, driver::read_file(command.output).value_or("")};
  run.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  read_errors(driver::read_file(command.errors).value_or(""), run);
  return run;
}

}  // namespace lolac::regression
