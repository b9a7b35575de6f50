#pragma once

#include <string>
#include <variant>
#include <vector>

#include "io/event_reader.h"
#include "lola/program.h"

namespace lola {

enum ExitStatus : int { kNoAlerts = 0, kAlerts = 1, kBadInput = 2, kFault = 3 };

struct InputOptions {
  std::string trace = "-";
  ReadOptions reading;
  bool skips_bad_input = false;
  bool follows = false;
  std::string past_file;
  std::vector<std::string> past_command;
  std::string sequence_field;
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

// An exit status if there is nothing to run: the help or a complaint has been printed.
std::variant<Options, ExitStatus> parse_options(const Program& program,
                                                std::vector<std::string> arguments);

}  // namespace lola
