// lola-nfdump's command line.

#include <CLI/CLI.hpp>

#include "events.h"
#include "lola/render.h"

namespace lola::nfdump {
namespace {

constexpr int kFailed = 1;
constexpr int kBadUsage = 2;

constexpr const char* kFilterHelp =
    "A FILTER is `any`, or terms joined by commas that must all hold: proto=17, sport=53, "
    "dport=0,\n"
    "flags=......S., src=192.0.2.1, dst=2001:db8::/32.";

int complain(int status, const std::string& message) {
  std::cerr << "lola-nfdump: " << printable(message) << '\n';
  return status;
}

int for_each_file(const std::vector<std::string>& files, const auto& print) {
  for (const std::string& file : files) {
    try {
      print(file);
    } catch (const std::runtime_error& error) {
      return complain(kFailed, file + ": " + error.what());
    }
  }
  return 0;
}

int run(int argc, char** argv) {
  std::vector<std::string> files;
  std::vector<std::string> filter_texts;
  std::vector<std::tuple<std::string, std::string, std::string>> marker_texts;
  std::optional<std::string> extract;
  bool is_dry_run = false;

  CLI::App app("Prints nfcapd files as traces for Lola monitors.", "lola-nfdump");
  app.require_subcommand(1)->footer(kFilterHelp);
  app.failure_message([](const CLI::App*, const CLI::Error& error) {
    return "lola-nfdump: " + printable(error.what()) + "; see --help\n";
  });

  CLI::App& flows = *app.add_subcommand("flows", "CSV: a row per flow, and one at each file's end");
  flows.add_option("--filter", filter_texts, "Only these flows; several filters add up")
      ->type_name("FILTER")
      ->allow_extra_args(false);
  flows.add_flag("--dry-run", is_dry_run, "Print the nfdump command instead, a word on each line");

  CLI::App& summary = *app.add_subcommand("summary", "JSON Lines: an object per file");
  summary
      .add_option("--marker", marker_texts,
                  "The most packets, bits, packets/s or bits/s that one destination gets")
      ->type_name("NAME MEASURE FILTER")
      ->allow_extra_args(false)
      ->required();
  summary.add_option("--extract", extract, "Keep the markers' flows here, to fetch them faster")
      ->type_name("PATH");

  for (CLI::App* command : {&flows, &summary}) {
    command->add_option("FILE", files, "nfcapd files")->type_name("")->required();
  }

  try {
    app.parse(argc, argv);
    if (extract && files.size() > 1) throw CLI::ValidationError("--extract takes one FILE");
    const std::vector<Filter> filters(filter_texts.begin(), filter_texts.end());
    std::vector<Marker> markers;
    markers.reserve(marker_texts.size());
    for (const auto& [name, measure, filter] : marker_texts) {
      markers.emplace_back(name, measure, filter);
    }
    if (flows && !is_dry_run) print_flow_header();
    return for_each_file(files, [&](const std::string& file) {
      if (summary) return print_summary(file, markers, extract);
      is_dry_run ? print_command(file, filters) : print_flows(file, filters);
    });
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : kBadUsage;
  } catch (const std::invalid_argument& error) {
    return complain(kBadUsage, error.what());
  } catch (const std::system_error& error) {
    return complain(kFailed, error.what());
  }
}

}  // namespace
}  // namespace lola::nfdump

int main(int argc, char** argv) { return lola::nfdump::run(argc, argv); }
