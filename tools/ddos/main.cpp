// lola-ddos's command line.

#include <CLI/CLI.hpp>

#include "lola/render.h"
#include "scan.h"

int main(int argc, char** argv) {
  using namespace lola::ddos;
  Options options;

  CLI::App app("Reports the destinations that are under a DDoS attack in nfcapd files.",
               "lola-ddos");
  app.footer("Exit status: 0 for no attack, 1 for a finding, 2 if anything could not be read.");
  app.failure_message([](const CLI::App*, const CLI::Error& error) {
    return "lola-ddos: " + lola::printable(error.what()) + "; see --help\n";
  });
  app.add_option("FILE|DIR", options.paths, "nfcapd files, or folders to search for them")
      ->type_name("");
  app.add_option("--watch", options.watched, "Then handle each batch as nfcapd finishes it")
      ->type_name("DIR");
  app.add_option("--attacks", options.attacks,
                 "paper (the default), floods, or your own list in Lola")
      ->type_name("FILE");
  app.add_option("--ignore", options.ignored, "Never report these targets; may be repeated")
      ->type_name("PREFIX")
      ->allow_extra_args(false)
      ->delimiter(',');
  app.add_option("--strategy", options.strategy,
                 "aggregated (the default), retroactive or brute-force; they report the same")
      ->type_name("S")
      ->check(CLI::IsMember({"aggregated", "retroactive", "brute-force"}).description(""));
  app.add_flag("--json", options.is_json, "Print one JSON object per finding");

  try {
    app.parse(argc, argv);
    if (options.paths.empty() && !options.watched) {
      throw CLI::RequiredError("A FILE, a DIR or --watch DIR");
    }
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : kTrouble;
  }
  return scan(options);
}
