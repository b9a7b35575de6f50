#pragma once

#include <string>
#include <variant>
#include <vector>

#include "io/event_reader.h"
#include "lola/program.h"

namespace CLI {
class App;
}

namespace lola {

class Progress;

enum ExitStatus : int { kNoAlerts = 0, kAlerts = 1, kBadInput = 2, kFault = 3 };

struct InputOptions {
  std::string trace = "-";
  ReadOptions reading;
  bool skips_bad_input = false;
  bool follows = false;
  std::string past_file;
  std::vector<std::string> past_command;
  std::string sequence_field;
  Progress* progress = nullptr;  // if set, is told how much of the trace has been read
};

struct OutputOptions {
  enum class Rows { All, Changes, Last, None };

  Rows rows = Rows::All;
  Format format = Format::Json;
  std::vector<Field> outputs;
  std::string file;  // empty for standard output
  std::string alerts_file;
};

struct StateOptions {
  std::string directory;  // empty to save nothing
  std::optional<Int> every;
  std::chrono::milliseconds interval{10'000};
};

struct Options {
  InputOptions input;
  OutputOptions output;
  StateOptions state;
  Settings settings;
  bool prints_stats = false;
};

// TRACE, and the flags that say how to read a finished trace and the pasts that it recalls.
void add_reading_flags(CLI::App& app, Options& options);

// An exit status if there is nothing to run: the help or a complaint has been printed.
std::variant<Options, ExitStatus> parse_options(const Program& program,
                                                std::vector<std::string> arguments);

}  // namespace lola
