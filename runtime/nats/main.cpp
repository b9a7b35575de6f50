// The command line of a monitor built with --nats.

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <filesystem>

#include "core/deep_stack.h"
#include "flags/values.h"
#include "host/failure.h"
#include "host/printer.h"
#include "lola/fault.h"
#include "lola/render.h"
#include "lola/run_main.h"
#include "nats/commands.h"
#include "system/interrupt.h"

namespace lola::nats {
namespace {

constexpr int kMostPartitions = 4096;

// A name goes into subjects and the names of streams, where `_` separates.
bool is_name_character(char c) {
  return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '-';
}

std::string objection_to_name(const std::string& name) {
  const bool is_fit =
      !name.empty() && name.size() <= 64 && std::ranges::all_of(name, is_name_character);
  return is_fit ? "" : "expected up to 64 letters, digits and hyphens";
}

std::set<int> parse_partitions(const std::vector<std::string>& ranges) {
  std::set<int> partitions;
  for (const std::string& range : ranges) {
    const size_t dash = range.find('-');
    int first = 0, last = 0;
    if (!CLI::detail::lexical_cast(range.substr(0, dash), first) ||
        !CLI::detail::lexical_cast(range.substr(dash + 1), last) || range.empty() || dash == 0 ||
        first > last || last >= kMostPartitions) {
      throw CLI::ValidationError("--partitions", "expected numbers and ranges, such as 0-3,7");
    }
    while (first <= last) partitions.insert(first++);
  }
  return partitions;
}

CLI::App& add_command(CLI::App& app, const std::string& name, const std::string& help,
                      Request& request) {
  CLI::App& command = *app.add_subcommand(name, help);
  command.add_option("LOG", request.log, "The name of the log of events")
      ->type_name("")
      ->required()
      ->check(objection_to_name);
  command
      .add_option("-s,--server", request.server.urls, "The servers, separated by commas (NATS_URL)")
      ->take_last()
      ->type_name("URL");
  add_seconds(command, "--give-up-after", request.server.give_up_after,
              "Fail if the cluster cannot answer for this long (never)");
  return command;
}

void add_reader_flags(CLI::App& command, Request& request) {
  command
      .add_option("--name", request.worker.monitor,
                  "The monitor's name in the cluster (its file's)")
      ->type_name("NAME")
      ->check(objection_to_name);
  const auto store = [&](const std::vector<std::string>& ranges) {
    request.partitions = parse_partitions(ranges);
  };
  command
      .add_option_function<std::vector<std::string>>("--partitions", store,
                                                     "Which, such as 0-3,7 (all)")
      ->type_name("LIST")
      ->delimiter(',')
      ->allow_extra_args(false);
}

void add_publish(CLI::App& app, Request& request) {
  CLI::App& command = add_command(app, "publish", "Route a trace into a log", request);
  command.add_option("--partitions", request.partition_count, "How many a new log has (8)")
      ->type_name("N")
      ->check(CLI::Range(1, kMostPartitions).description(""));
  command.add_option("--replicas", request.replicas, "Of a new log (3, or 1 outside a cluster)")
      ->type_name("N")
      ->check(CLI::Range(1, 5).description(""));
  command.add_flag("--end", request.marks_end, "Mark the end of the trace, which ends every key");
  command.add_flag("--stats", request.prints_stats, "Print the count and the rate");
  add_input_flags(command, request.trace.input);
  add_joining_flags(command, request.trace.input);
}

void add_work(CLI::App& app, Request& request, std::vector<std::string>& only) {
  CLI::App& command = add_command(app, "work", "Monitor some partitions of a log", request);
  WorkerOptions& worker = request.worker;
  add_reader_flags(command, request);
  command.add_flag("--drain", worker.drains, "Stop after what the log holds now");
  command.add_flag("--from-oldest", worker.starts_at_oldest,
                   "Let a new monitor start without the events that retention has removed");
  add_seconds(command, "--checkpoint-interval", worker.checkpoint_interval, "Save this often (10)");
  command
      .add_option_function<std::string>(
          "--on-bad-input", [&](const std::string& way) { worker.skips_bad_input = way == "skip"; },
          "Stop at a bad line (the default), or warn and go on")
      ->check(CLI::IsMember({"stop", "skip"}));
  command.add_flag("--stats", request.prints_stats, "Print the count and the rate");
  add_row_flags(command, worker.output, only);
  add_settings_flags(command, worker.settings);
}

void add_collect(CLI::App& app, Request& request) {
  CLI::App& command = add_command(app, "collect", "Print the rows published so far", request);
  add_reader_flags(command, request);
  command.add_flag("--alerts", request.wants_alerts, "Print the alerts instead");
}

void set_defaults(Request& request, const Program& program,
                  const std::filesystem::path& executable) {
  if (const char* urls = std::getenv("NATS_URL")) request.server.urls = urls;
  request.worker.monitor = executable.filename();
  std::ranges::replace_if(request.worker.monitor, std::not_fn(is_name_character), '-');
  request.trace.settings.program_directory = request.worker.settings.program_directory =
      executable.parent_path();
  request.trace.input.reading.assumed_format = format_named(program.format);
  request.worker.settings.warn = print_warning;
}

// Messages quote a word that is out of place, so one that holds credentials is stopped here.
void refuse_stray_credentials(std::vector<std::string> words, bool takes_server) {
  take_past_command(words);
  for (size_t i = 1; i < words.size(); ++i) {
    const bool is_server = words[i].starts_with("-s") || words[i].starts_with("--server=") ||
                           words[i - 1] == "-s" || words[i - 1] == "--server";
    const bool has_credentials =
        words[i].find('@') != std::string::npos && words[i].find(':') < words[i].rfind('@');
    if (has_credentials && !(takes_server && is_server)) {
      throw BadTrace("a URL belongs after the --server of publish, work or collect");
    }
  }
}

int run(const Program& program, std::vector<std::string> arguments) {
  const std::string name = std::filesystem::path(arguments.front()).filename();
  Request request;
  set_defaults(request, program, std::filesystem::read_symlink("/proc/self/exe"));
  std::vector<std::string> only;
  CLI::App app("", name);
  add_publish(app, request);
  add_work(app, request, only);
  add_collect(app, request);
  app.require_subcommand(1);
  try {
    request.trace.input.past_command = take_past_command(arguments);
    app.parse(std::vector<std::string>(arguments.rbegin(), arguments.rend() - 1));
    if (request.server.urls.empty()) throw CLI::RequiredError("--server or NATS_URL");
    request.worker.output.outputs = select_outputs(program, only);
  } catch (const CLI::CallForHelp& help) {
    return app.exit(help);
  } catch (const CLI::ParseError& error) {
    print_message(fmt::format("{}: {}\n--help lists the flags.", name, error.what()));
    return kBadInput;
  }

  const SignalGuard guard;
  if (app.got_subcommand("publish")) return publish_command(program, request);
  return app.got_subcommand("work") ? work_command(program, request) : collect_command(request);
}

}  // namespace
}  // namespace lola::nats

int lola::run_main_with_nats(const Program& program, int argc, const char* const* argv) try {
  const std::string_view first = argc > 1 ? argv[1] : "";
  const bool is_command = first == "publish" || first == "work" || first == "collect";
  nats::refuse_stray_credentials({argv, argv + argc}, is_command);
  if (is_command) {
    return with_deep_stack([&] { return nats::run(program, {argv, argv + argc}); });
  }
  const int status = run_main(program, argc, argv);
  if (first == "--help" || first == "-h") {
    fmt::print("On NATS JetStream, the commands publish, work and collect each have a --help.\n");
  }
  return status;
} catch (const OutputClosed&) {
  return kNoAlerts;
} catch (const Interrupted& interrupted) {
  return std::raise(interrupted.signal);
} catch (const std::exception&) {
  const Failure failure = Failure::current();
  print_message(printable(failure.message));
  return failure.status;
}
