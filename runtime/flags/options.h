#pragma once

#include <string>
#include <variant>
#include <vector>

#include "formats/output_options.h"
#include "lola/program.h"
#include "state/checkpoints.h"
#include "traces/event_reader.h"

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

struct Options {
  InputOptions input;
  OutputOptions output;
  StateOptions state;
  Settings settings;
  size_t jobs = 1;
  bool prints_stats = false;
};

// TRACE, and the flags that say how to read a finished trace and the pasts that it recalls.
void add_reading_flags(CLI::App& app, Options& options);

// For other commands of a monitor. `only` is for `select_outputs`, which throws a CLI::ParseError.
void add_input_flags(CLI::App& app, InputOptions& input);
void add_joining_flags(CLI::App& app, InputOptions& input);
void add_row_flags(CLI::App& app, OutputOptions& output, std::vector<std::string>& only);
void add_settings_flags(CLI::App& app, Settings& settings);
std::vector<Field> select_outputs(const Program& program, std::vector<std::string> wanted);
std::vector<std::string> take_past_command(std::vector<std::string>& arguments);

// An exit status if there is nothing to run: the help or a complaint has been printed.
std::variant<Options, ExitStatus> parse_options(const Program& program,
                                                std::vector<std::string> arguments);

}  // namespace lola
