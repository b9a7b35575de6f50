#include "detector.h"

#include <fmt/format.h>

#include <cstdlib>

#include "nfdump/process.h"

namespace lola::ddos {
namespace {

namespace fs = std::filesystem;
using nfdump::Process;
using Words = std::vector<std::string>;

constexpr std::string_view kAdapter = "lola-nfdump";

// nfdump is silent for as long as its filter matches nothing, and a batch can be huge.
constexpr const char* kAdapterTimeoutSeconds = "3600";

Process start(const std::string& program, const Words& arguments) {
  try {
    return {program, arguments};
  } catch (const std::system_error& error) {
    throw std::runtime_error(fmt::format("cannot run {}: {}", program, error.code().message()));
  }
}

// Said once, rather than for every batch of a folder, or hours into a watch.
void require_nfdump() {
  try {
    const auto ignore = [](std::string_view) {};
    Process("nfdump", Words{"-V"}).finish({ignore, ignore});
  } catch (const std::system_error& error) {
    throw std::runtime_error(fmt::format("cannot run nfdump: {} (on Debian: apt install nfdump)",
                                         error.code().message()));
  }
}

// A nested monitor looks for the adapter on PATH.
void add_program_folder_to_path() {
  const char* path = std::getenv("PATH");
  const std::string longer =
      fmt::format("{}:{}", program_folder().string(), path != nullptr ? path : "/usr/bin:/bin");
  ::setenv("PATH", longer.c_str(), 1);
}

Process::LineHandler append_to(std::string& text) {
  return [&text](std::string_view line) { text.append(text.empty() ? "" : "; ").append(line); };
}

}  // namespace

Detector::Detector(const Options& options, Console& console)
    : console_(console), is_aggregated_(options.strategy == kAggregated) {
  add_program_folder_to_path();
  require_nfdump();
  monitor_ = prepare_monitor(options, scratch_ / "", console);
}

Words Detector::adapter_arguments(const fs::path& batch) const {
  Words words =
      is_aggregated_ ? Words{"summary", "--extract", scratch_ / "extract"} : Words{"flows"};
  for (const Attack& attack : attacks()) {
    if (is_aggregated_) {
      words.insert(words.end(), {"--marker", attack.name, attack.measure, attack.filter});
    } else if (monitor_.is_interpreted) {
      // The interpreter is spared the flows that are of no attack's kind.
      words.insert(words.end(), {"--filter", attack.filter});
    }
  }
  words.insert(words.end(), {"--", batch});
  return words;
}

std::vector<Finding> Detector::examine(const fs::path& batch) const {
  Process adapter = start(program_folder() / kAdapter, adapter_arguments(batch));
  Words arguments = monitor_.arguments;
  arguments.insert(arguments.end(), {"--file", adapter.output_path(), "--last", "--adapter-timeout",
                                     kAdapterTimeoutSeconds});
  std::string row;
  std::string monitor_errors;
  std::string adapter_errors;
  const auto keep_alive = [this] { console_.keep_alive(); };
  const auto monitor_ending = start(monitor_.program, arguments)
                                  .finish({append_to(row), append_to(monitor_errors), keep_alive});
  const auto adapter_ending = adapter.finish({nullptr, append_to(adapter_errors), keep_alive});

  // Either one's failure makes the other fail. An adapter that gives a reason was the first, and
  // its reason names the file.
  if (const std::string prefix = fmt::format("{}: ", kAdapter);
      adapter_errors.starts_with(prefix)) {
    throw UnreadBatch(adapter_errors.substr(prefix.size()));
  }
  if (!nfdump::is_success(monitor_ending)) {
    throw UnreadBatch(fmt::format("{}: the monitor {}: {}", batch.string(),
                                  nfdump::describe(monitor_ending), monitor_errors));
  }
  if (!nfdump::is_success(adapter_ending)) {
    throw UnreadBatch(
        fmt::format("{}: {} {}", batch.string(), kAdapter, nfdump::describe(adapter_ending)));
  }
  return parse_findings(row);
}

}  // namespace lola::ddos
