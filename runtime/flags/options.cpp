#include "flags/options.h"

#include <fmt/format.h>

#include <fmt/ranges.h>
#include <CLI/CLI.hpp>
#include <charconv>
#include <filesystem>
#include <map>

#include "flags/values.h"
#include "text/spelling.h"
#include "text/strings.h"
#include "traces/filter.h"

namespace lola {
namespace {

using Rows = OutputOptions::Rows;

constexpr size_t kMostJobs = 1024;

CLI::Option* add_format(CLI::App& app, const std::string& flag, const TraceFormat*& target,
                        bool is_for_rows, const std::string& help) {
  std::vector<std::pair<std::string, const TraceFormat*>> choices;
  for (const TraceFormat* format : trace_formats()) {
    if (!is_for_rows || format->plan_rows != nullptr)
      choices.emplace_back(lowercase(format->name), format);
  }
  return add_choice(app, flag, target, choices, help);
}

// As when a shell variable is unset.
std::string is_not_empty(const std::string& path) {
  return path.empty() ? "the path is empty" : "";
}

char parse_delimiter(const std::string& text) {
  if (text == "tab" || text == "\\t") return '\t';
  if (text.size() == 1 && std::string_view(",;\t|:^~").find(text[0]) != text.npos) return text[0];
  throw CLI::ValidationError("--delimiter", "expected tab or one of , ; | : ^ ~");
}

// The trace and the settings each have a copy.
void add_bad_text_flag(CLI::App& app, bool& replaces) {
  const std::string name = "--replace-bad-text";
  CLI::Option* flag = app.get_option_no_throw(name);
  if (flag == nullptr) flag = app.add_flag(name)->description("Read bad text as U+FFFD");
  flag->disable_flag_override()->each([&replaces](const std::string&) { replaces = true; });
}

void add_output_flags(CLI::App& app, Options& options, std::vector<std::string>& only) {
  OutputOptions& output = options.output;
  app.option_defaults()->group("Output");
  app.add_option("-o,--output", output.file, "Write the rows to this file")
      ->type_name("FILE")
      ->check(is_not_empty);
  app.add_option("--alerts", output.alerts_file, "Also write the alerts here, as JSON Lines")
      ->type_name("FILE")
      ->check(is_not_empty);
  add_format(app, "--output-format", output.format, /*is_for_rows=*/true,
             "The format of the rows (json)");
  add_row_flags(app, output, only);
  app.add_flag("--stats", options.prints_stats, "Print counts, time and memory on standard error");
}

void add_state_flags(CLI::App& app, StateOptions& state) {
  app.option_defaults()->group("Surviving a crash");
  auto* folder =
      app.add_option("--state", state.directory, "Save the monitor here, and resume from here");
  folder->type_name("DIR")->check(is_not_empty)->excludes("--history-dir");
  add_count(app, "--checkpoint-every", state.every, "Save after every so many events")
      ->type_name("EVENTS")
      ->needs(folder);
  add_seconds(app, "--checkpoint-interval", state.interval, "Save at least this often (10)")
      ->needs(folder);
}

// Opening an output empties it.
void refuse_to_overwrite(const Options& options) {
  namespace fs = std::filesystem;
  const auto is_same = [](const std::string& output, const std::string& other) {
    std::error_code absent;
    return !output.empty() && !other.empty() && !fs::is_other(output, absent) &&
           (output == other || fs::equivalent(output, other, absent));
  };
  const auto& [rows, alerts] = std::tie(options.output.file, options.output.alerts_file);
  const std::string trace = options.input.trace == "-" ? "/dev/stdin" : options.input.trace;
  for (const std::string& output : {rows, alerts}) {
    if (is_same(output, trace) || is_same(output, options.input.past_file)) {
      throw CLI::ValidationError(output, "cannot write to the trace that is being read");
    }
  }
  if (is_same(rows, alerts)) throw CLI::ValidationError("--output and --alerts need a file each");
}

std::string describe_streams(const Program& program) {
  std::string text = "Inputs:\n";
  for (const Input& input : program.inputs) {
    text += fmt::format("  {} :: {}\n", input.path, input.slot.shape->name);
  }
  text += "Outputs:\n";
  for (const Field& output : program.outputs) {
    text += fmt::format("  {} :: {}\n", output.name, output.slot.shape->name);
  }
  return text + "\nExit status: 0 no trigger fired, 1 one did, 2 bad flags or trace, 3 a fault.";
}

}  // namespace

std::vector<Field> select_outputs(const Program& program, std::vector<std::string> wanted) {
  const std::span<const Field> outputs = program.outputs;
  if (program.partition && !wanted.empty() && !outputs.empty())
    wanted.emplace_back(outputs[0].name);
  std::vector<std::string_view> names;
  std::vector<Field> selected;
  for (const Field& output : outputs) {
    names.push_back(output.name);
    if (wanted.empty() || std::ranges::count(wanted, output.name) > 0) selected.push_back(output);
  }
  for (const std::string& name : wanted) {
    if (std::ranges::count(names, name) > 0) continue;
    const auto nearest = nearest_name(name, names);
    throw CLI::ValidationError(
        "--only",
        fmt::format("there is no output \"{}\"; {}", name,
                    nearest ? fmt::format("the nearest is \"{}\"", *nearest)
                            : fmt::format("the outputs are: {}", fmt::join(names, ", "))));
  }
  return selected;
}

// Takes the command's words out of the line, so that none is taken for a flag of the monitor's.
std::vector<std::string> take_past_command(std::vector<std::string>& arguments) {
  const auto flag = std::ranges::find(arguments, "--past-command");
  if (flag == arguments.end()) return {};
  const auto end = std::find_if(
      flag, arguments.end(), [](const std::string& word) { return word == ";" || word == "--"; });
  std::vector<std::string> command(flag + 1, end);
  arguments.erase(flag + 1, end == arguments.end() ? end : end + 1);
  return command;
}

void add_input_flags(CLI::App& app, InputOptions& input) {
  auto* trace = app.add_option("TRACE", input.trace, "The trace; - or none for standard input");
  trace->type_name("");
  app.option_defaults()->group("Input");
  app.add_option("--file", input.trace, "The same as TRACE")->type_name("TRACE")->excludes(trace);

  ReadOptions& reading = input.reading;
  add_format(app, "--format", reading.format, /*is_for_rows=*/false,
             "The trace's format, instead of detecting it");
  app.add_option("--encoding", reading.encoding, "The trace's encoding, such as windows-1252")
      ->type_name("NAME")
      ->check([](const std::string& name) {
        return is_known_encoding(name) ? "" : "unknown encoding; `iconv -l` lists them";
      });
  add_bad_text_flag(app, reading.replaces_bad_text);
  app.add_option_function<std::string>(
         "--delimiter", [&](const std::string& text) { reading.delimiter = parse_delimiter(text); },
         "What separates CSV cells, such as ';' or tab")
      ->type_name("CHAR");
  add_choice<std::optional<char>, char>(app, "--decimal", reading.decimal_mark,
                                        {{"point", '.'}, {"comma", ','}},
                                        "The decimal mark of numbers in CSV");
  app.add_flag("--one-header", reading.has_one_header, "Take no later row of CSV for a new header");
  add_choice<bool, bool>(app, "--on-bad-input", input.skips_bad_input,
                         {{"stop", false}, {"skip", true}},
                         "Stop at a bad line (the default), or warn and go on");
  add_size(app, "--max-line-length", reading.max_line_length, "The longest line allowed (64M)");
}

void add_joining_flags(CLI::App& app, InputOptions& input) {
  app.option_defaults()->group("Joining a running system");
  auto* past = app.add_option("--past", input.past_file, "Read these events before the trace");
  past->type_name("FILE");
  app.add_flag_callback(
         "--past-command",
         [&] {
           if (input.past_command.empty())
             throw CLI::ValidationError("--past-command needs a program");
         },
         "PROGRAM ARG...: the same, from a program's output; its words end at ';', -- or the end")
      ->excludes(past);
  app.add_option("--sequence", input.sequence_field,
                 "An Int field that counts events: drop the overlap, report a gap")
      ->type_name("FIELD");
  app.add_flag("--follow", input.follows, "Keep reading TRACE as it grows, through rotation");
}

void add_settings_flags(CLI::App& app, Settings& settings) {
  add_bad_text_flag(app, settings.replaces_bad_text);
  app.option_defaults()->group("History, adapters and instances");
  app.add_option("--history-dir", settings.history_directory, "Where to keep recalled events")
      ->type_name("DIR");
  add_size(app, "--history-limit", settings.history_limit, "Drop the oldest events beyond this");
  add_seconds(app, "--adapter-timeout", settings.adapter_timeout,
              "How long an adapter may be silent (30)");
  add_count(app, "--max-instances", settings.max_instances,
            "A fault if one `over` or `partition by` has more keys than this")
      ->type_name("COUNT");
}

void add_row_flags(CLI::App& app, OutputOptions& output, std::vector<std::string>& only) {
  app.add_option("--only", only, "Print only these outputs")
      ->type_name("A,B")
      ->delimiter(',')
      ->allow_extra_args(false);
  const auto add_rows = [&](const std::string& flag, Rows rows, const std::string& help) {
    return app.add_flag_callback(flag, [&output, rows] { output.rows = rows; }, help);
  };
  auto* changes =
      add_rows("--changes", Rows::Changes, "Print a row only if it differs from the last");
  auto* last = add_rows("--last", Rows::Last, "Print only the last row")->excludes(changes);
  add_rows("--quiet", Rows::None, "Print no rows, only alerts")->excludes(changes)->excludes(last);
}

void add_reading_flags(CLI::App& app, Options& options) {
  add_input_flags(app, options.input);
  add_joining_flags(app, options.input);
  for (const char* live : {"--follow", "--past-command"}) app.remove_option(app.get_option(live));
  add_settings_flags(app, options.settings);
}

std::variant<Options, ExitStatus> parse_options(const Program& program,
                                                std::vector<std::string> arguments) {
  const std::string name = std::filesystem::path(arguments.front()).filename();
  CLI::App app("Checks a trace of JSON or CSV events, and prints a row for each.", name);
  app.footer(describe_streams(program));

  Options options;
  std::vector<std::string> only;
  add_input_flags(app, options.input);
  add_output_flags(app, options, only);
  add_joining_flags(app, options.input);
  add_settings_flags(app, options.settings);
  add_state_flags(app, options.state);
  add_count(app, "--jobs", options.jobs, "Share the keys of `partition by` among this many threads")
      ->type_name("N")
      ->group("Partitions");
  try {
    options.input.past_command = take_past_command(arguments);
    app.parse(std::vector<std::string>(arguments.rbegin(), arguments.rend() - 1));
    if (options.input.follows && options.input.trace == "-") {
      throw CLI::ValidationError("--follow needs a file; standard input is always read to its end");
    }
    options.output.outputs = select_outputs(program, only);
    refuse_to_overwrite(options);
    if (options.jobs > 1 && !program.partition) {
      throw CLI::ValidationError("--jobs needs a specification with `partition by`");
    }
    if (options.jobs > kMostJobs) throw CLI::ValidationError("--jobs", "expected at most 1024");
  } catch (const CLI::CallForHelp& help) {
    app.exit(help);
    return kNoAlerts;
  } catch (const CLI::ParseError& error) {
    fmt::print(stderr, "{}: {}\n--help lists the flags.\n", name, error.what());
    return kBadInput;
  }
  options.input.reading.assumed_format = format_named(program.format);
  if (!options.state.directory.empty()) {
    options.settings.history_directory = options.state.directory;
    options.settings.keeps_history = true;
  }
  return options;
}

}  // namespace lola
