#include "scan.h"

#include <fmt/format.h>

#include <algorithm>
#include <thread>

#include "batches.h"
#include "console.h"
#include "detector.h"
#include "nfdump/prefix.h"
#include "nfdump/text.h"
#include "report.h"
#include "stop.h"
#include "watcher.h"

namespace lola::ddos {
namespace {

namespace fs = std::filesystem;

constexpr std::chrono::milliseconds kWatchInterval(500);

class Scan {
 public:
  Scan(const Options& options, Console& console)
      : options_(options),
        console_(console),
        ignored_(options.ignored.begin(), options.ignored.end()),
        detector_(options, console) {}

  int run() {
    const auto on_trouble = [this](const std::string& message) { complain(message); };
    // The watch starts first, so that no batch falls between the listing and the watching.
    std::optional<Watcher> watcher;
    if (options_.watched) watcher.emplace(*options_.watched, on_trouble);
    examine_all(find_batches(options_.paths, on_trouble));
    if (watcher) watch(*watcher);

    if (!options_.is_json) print(conclusion(tally_));
    if (tally_.troubles > 0) return kTrouble;
    return tally_.findings > 0 ? kAttackFound : kNoAttack;
  }

 private:
  void examine_all(const std::vector<fs::path>& batches) {
    for (size_t i = 0; i < batches.size(); ++i) {
      console_.set_status(fmt::format("batch {} of {}, {} found: {}", i + 1, batches.size(),
                                      tally_.findings, batches[i].filename().string()));
      examine(batches[i]);
    }
  }

  void watch(Watcher& watcher) {
    console_.say("watching " + *options_.watched);
    try {
      for (;; std::this_thread::sleep_for(kWatchInterval)) {
        for (const fs::path& batch : watcher.newly_finished()) {
          console_.set_status("reading " + batch.filename().string());
          if (!examine(batch)) watcher.retry_when_changed(batch);
        }
        console_.set_status(
            fmt::format("waiting; {} read, {} found", tally_.batches, tally_.findings));
        console_.keep_alive();
      }
    } catch (const Stopped&) {
      return;  // this is how a watch is meant to end
    }
  }

  bool examine(const fs::path& batch) {
    std::vector<Finding> findings;
    try {
      findings = detector_.examine(batch);
    } catch (const UnreadBatch& error) {
      complain(error.what());
      return false;
    }
    std::erase_if(findings, [this](const Finding& finding) { return is_ignored(finding.target); });
    ++tally_.batches;
    tally_.findings += findings.size();
    if (!findings.empty()) {
      print(options_.is_json ? as_json(batch, findings)
                             : as_table(batch, findings, detector_.attacks()));
    }
    return true;
  }

  bool is_ignored(const std::string& target) const {
    return std::ranges::any_of(ignored_,
                               [&](const nfdump::Prefix& range) { return range.contains(target); });
  }

  void print(const std::string& text) {
    console_.clear();
    nfdump::print_now(text);
  }

  void complain(const std::string& message) {
    ++tally_.troubles;
    console_.say(message);
  }

  const Options& options_;
  Console& console_;
  std::vector<nfdump::Prefix> ignored_;
  Detector detector_;
  Tally tally_;
};

}  // namespace

int scan(const Options& options) {
  catch_stop_signals();
  Console console;
  try {
    return Scan(options, console).run();
  } catch (const Stopped&) {
    console.clear();
  } catch (const std::exception& error) {
    if (!is_stopping()) console.say(error.what());
  }
  die_if_stopping();
  return kTrouble;
}

}  // namespace lola::ddos
