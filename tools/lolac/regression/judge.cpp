#include "regression/judge.h"

#include <algorithm>

#include "regression/compare.h"
#include "regression/text.h"

namespace lolac::regression {
namespace {

namespace fs = std::filesystem;

std::string last_lines(const std::string& errors) {
  constexpr size_t kMost = 5;
  const std::vector<std::string_view> lines = lines_of(errors);
  std::string text;
  for (const std::string_view line : Lines(lines).last(std::min(lines.size(), kMost)))
    text += fmt::format("\n  {}", excerpt(line));
  return text;
}

Failure check_phrases(const Settings& settings, const std::string& errors) {
  for (const std::string& phrase : settings.phrases) {
    if (errors.find(phrase) == errors.npos)
      return fmt::format("standard error lacks \"{}\"{}", phrase, last_lines(errors));
  }
  return std::nullopt;
}

Failure check_ending(const Settings& settings, const Outcome& run) {
  const int expected = settings.status.value_or(run.alerts.empty() ? 0 : 1);
  if (run.status == expected) return check_phrases(settings, run.errors);
  return fmt::format("exit status {}, expected {}{}", run.status, expected, last_lines(run.errors));
}

// --changes and --last leave rows out, so the instant of a row takes a run that prints them all.
std::optional<int64_t> instant_of_row(const Trial& trial, int64_t number) {
  std::vector<std::string> flags = trial.settings.monitor_flags;
  const bool prints_last = std::erase(flags, "--last") > 0;
  if (!prints_last && std::erase(flags, "--changes") == 0) return number;
  const Outcome whole = trial.runner.run(trial.test, flags);
  const std::vector<std::string_view> rows = lines_of(whole.rows);
  if (prints_last) return rows.size();
  for (size_t i = 0; i < rows.size(); ++i) {
    if ((i == 0 || rows[i] != rows[i - 1]) && --number == 0) return i + 1;
  }
  return std::nullopt;
}

std::string describe(const Trial& trial, const Difference& difference) {
  std::string text = fmt::format("{}\n  expected  {}\n  found     {}", difference.subject,
                                 difference.expected, difference.found);
  if (!difference.at) return text;
  if (const auto line = trial.specification.input_line(trial.test, *difference.at))
    text += fmt::format("\n  input     {}: {}", line->position, excerpt(line->text));
  return fmt::format("instant {}, {}", *difference.at, text);
}

std::string expectation(const fs::path& file) {
  if (!fs::exists(file)) return "";
  if (std::optional<std::string> text = driver::read_file(file)) return std::move(*text);
  throw BadTest("cannot read " + file.string());
}

}  // namespace

Failure judge_rejection(const Settings& settings, const Specification& specification) {
  const std::optional<std::string> errors = specification.errors();
  if (!errors) return "it compiles, though '-- stderr:' with no trace expects an error";
  return check_phrases(settings, *errors);
}

Failure Trial::judge() const {
  const bool is_cut_short = run.status > 1 && run.status != settings.status;
  if (is_cut_short) return check_ending(settings, run);
  if (!fs::exists(test.rows) && !fs::exists(test.alerts))
    return fmt::format("nothing is expected of this trace: write {}, or use --update",
                       test.rows.string());

  std::optional<Difference> row =
      compare_rows(lines_of(expectation(test.rows)), lines_of(run.rows));
  const std::optional<Difference> alert =
      compare_alerts(lines_of(expectation(test.alerts)), lines_of(run.alerts));
  if (row && row->at) row->at = instant_of_row(*this, *row->at);
  if (row && (!alert || (row->at && row->at <= alert->at))) return describe(*this, *row);
  if (alert) return describe(*this, *alert);
  return check_ending(settings, run);
}

Failure Trial::update() const {
  if (Failure failure = check_ending(settings, run)) return failure;
  // A missing file expects nothing, but a test needs one of the two.
  const auto keep = [](const fs::path& file, const std::string& text, bool is_needed) {
    is_needed ? driver::write_file(file, text) : void(fs::remove(file));
  };
  keep(test.rows, run.rows, !run.rows.empty() || run.alerts.empty());
  keep(test.alerts, run.alerts, !run.alerts.empty());
  return std::nullopt;
}

}  // namespace lolac::regression
