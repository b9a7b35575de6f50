#include "monitor.h"

#include <fmt/format.h>
#include <xxhash.h>

#include <cstdlib>
#include <set>
#include <stdexcept>

#include "driver/subprocess.h"
#include "nfdump/filter.h"
#include "nfdump/process.h"

namespace lola::ddos {
namespace {

namespace fs = std::filesystem;
using lolac::driver::read_file;
using lolac::driver::write_file;
using Words = std::vector<std::string>;

fs::path specifications() { return program_folder().parent_path() / "share/lola/ddos"; }
fs::path shipped_monitors() { return program_folder().parent_path() / "libexec/lola/ddos"; }

Monitor shipped_monitor(const fs::path& folder, const std::string& strategy) {
  const std::optional<std::string> catalogue = read_file(folder / "catalogue.json");
  if (!catalogue || !exists(folder / strategy)) {
    throw std::runtime_error(fmt::format("{} is incomplete; build lolac again", folder.string()));
  }
  return {.program = folder / strategy, .attacks = parse_attacks(*catalogue)};
}

void validate(const std::vector<Attack>& attacks, const std::string& file) {
  if (attacks.empty()) throw std::runtime_error(file + ": the list of attacks is empty");
  std::set<std::string> names;
  for (const Attack& attack : attacks) {
    try {
      if (!names.insert(attack.name).second) throw std::invalid_argument("the name is used twice");
      const nfdump::Filter parsed(attack.filter);
    } catch (const std::invalid_argument& error) {
      throw std::runtime_error(fmt::format("{}: attack '{}': {}", file, attack.name, error.what()));
    }
  }
}

std::optional<fs::path> cache_folder() {
  if (const char* cache = std::getenv("XDG_CACHE_HOME"); cache != nullptr && *cache == '/') {
    return fs::path(cache) / "lola-ddos";
  }
  if (const char* home = std::getenv("HOME"); home != nullptr && *home == '/') {
    return fs::path(home) / ".cache/lola-ddos";
  }
  return std::nullopt;
}

// The operator's file, copied to where the specifications find it as `library Attacks`.
class OwnList {
 public:
  OwnList(const std::string& file, const fs::path& scratch, Console& console)
      : file_(file), folder_(scratch), console_(console) {
    std::error_code ignored;
    const auto text = fs::is_directory(file, ignored) ? std::nullopt : read_file(file);
    if (!text) {
      throw std::runtime_error(
          fmt::format("{}: cannot read this list; the shipped ones are paper and floods", file));
    }
    text_ = *text;
    write_file(copy(), text_);
  }

  std::vector<Attack> describe() const {
    const Outcome outcome =
        run_lolac(to_interpret("catalogue", {specifications() / "catalogue.jsonl"}));
    if (!outcome.is_success) {
      for (const std::string& line : outcome.errors) console_.relay(line);
      throw std::runtime_error(file_ + ": this is not a valid list of attacks");
    }
    std::vector<Attack> attacks = parse_attacks(outcome.row);
    validate(attacks, file_);
    return attacks;
  }

  // lolac leaves a monitor alone if nothing that went into it has changed.
  std::optional<fs::path> compile(const std::string& strategy) {
    if (!move_to_cache()) return decline("there is no cache folder to compile it into");
    console_.set_status("compiling " + file_);
    fs::path monitor = folder_ / strategy;
    const Outcome outcome = run_lolac(to_load(strategy, {"-o", monitor}));
    if (outcome.is_success) return monitor;
    return decline(outcome.errors.empty() ? "lolac failed" : outcome.errors.front());
  }

  Words to_interpret(const std::string& specification, const Words& more) const {
    Words words = to_load(specification, more);
    words.insert(words.begin(), "run");
    return words;
  }

 private:
  struct Outcome {
    bool is_success = false;
    std::string row;
    Words errors;
  };

  fs::path copy() const { return folder_ / "Attacks.lola"; }

  Words to_load(const std::string& specification, const Words& more) const {
    Words words{specifications() / (specification + ".lola")};
    for (const fs::path& folder : {folder_, specifications(), specifications() / "attacks",
                                   fs::absolute(file_).parent_path()}) {
      words.insert(words.end(), {"-I", folder});
    }
    words.insert(words.end(), more.begin(), more.end());
    return words;
  }

  Outcome run_lolac(const Words& arguments) const {
    Outcome outcome;
    const std::string copy_name = copy();
    const auto on_error = [&](std::string_view line) {
      std::string& kept = outcome.errors.emplace_back(line);
      if (const size_t at = kept.find(copy_name); at != kept.npos) {
        kept.replace(at, copy_name.size(), file_);
      }
    };
    outcome.is_success =
        nfdump::is_success(nfdump::Process(program_folder() / "lolac", arguments)
                               .finish({[&](std::string_view row) { outcome.row = row; }, on_error,
                                        [&] { console_.keep_alive(); }}));
    return outcome;
  }

  // Each version of a list has its own folder, so an edit never changes a watch that is running.
  bool move_to_cache() {
    const std::optional<fs::path> cache = cache_folder();
    if (!cache) return false;
    const std::string key = fs::absolute(file_).string() + '\0' + text_;
    const fs::path folder = *cache / fmt::format("{:016x}", XXH3_64bits(key.data(), key.size()));
    try {
      create_directories(folder);
      const lolac::driver::ScratchFolder draft(folder);
      write_file(draft / "list", text_);
      rename(draft / "list", folder / copy().filename());
    } catch (const fs::filesystem_error&) {
      return false;
    }
    folder_ = folder;
    return true;
  }

  std::nullopt_t decline(const std::string& reason) const {
    console_.say(fmt::format("interpreting {}, which is slower: {}", file_, reason));
    return std::nullopt;
  }

  std::string file_;
  std::string text_;
  fs::path folder_;  // holds the copy
  Console& console_;
};

}  // namespace

fs::path program_folder() {
  static const fs::path folder = fs::read_symlink("/proc/self/exe").parent_path();
  return folder;
}

Monitor prepare_monitor(const Options& options, const fs::path& scratch, Console& console) {
  if (options.attacks == "paper" || options.attacks == "floods") {
    return shipped_monitor(shipped_monitors() / options.attacks, options.strategy);
  }
  console.set_status("checking " + options.attacks);
  OwnList list(options.attacks, scratch, console);
  std::vector<Attack> attacks = list.describe();
  if (const std::optional<fs::path> compiled = list.compile(options.strategy)) {
    return {.program = *compiled, .attacks = std::move(attacks)};
  }
  return {.program = program_folder() / "lolac",
          .arguments = list.to_interpret(options.strategy, {}),
          .is_interpreted = true,
          .attacks = std::move(attacks)};
}

}  // namespace lola::ddos
