#include "driver/toolchain.h"

#include <fmt/format.h>
#include <unistd.h>
#include <xxhash.h>

#include <sstream>

#include "driver/installation.h"
#include "driver/subprocess.h"

namespace lolac::driver {
namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;

constexpr std::string_view kInstallCompiler =
    "install one (on Debian: apt install g++), or name it in CXX";

// What the compiler says when a dependency is missing, and the package that has it.
constexpr std::pair<std::string_view, std::string_view> kPackages[] = {
    {"boost/unordered", "libboost1.81-dev"},
    {"-lsimdjson", "libsimdjson-dev"},
    {"-lfmt", "libfmt-dev"},
    {"-lxxhash", "libxxhash-dev"},
    {"-lzstd", "libzstd-dev"},
    {"-lz", "zlib1g-dev"},
};

Words split(const std::string& text, char separator = ' ') {
  Words words;
  std::istringstream in(text);
  for (std::string word; std::getline(in, word, separator);) {
    if (!word.empty()) words.push_back(word);
  }
  return words;
}

Words environment(const char* name, char separator = ' ') {
  const char* value = std::getenv(name);
  return split(value != nullptr ? value : "", separator);
}

std::optional<fs::path> find_program(const std::string& name) {
  for (const std::string& folder :
       name.find('/') != std::string::npos ? Words{"."} : environment("PATH", ':')) {
    const fs::path candidate = fs::path(folder) / name;
    if (access(candidate.c_str(), X_OK) == 0 && !fs::is_directory(candidate)) return candidate;
  }
  return std::nullopt;
}

class Toolchain {
 public:
  Toolchain(const Installation& home, const BuildOptions& options) : home_(home) {
    if (before_.empty()) before_ = {"c++"};
    append(before_, split(LOLA_MONITOR_FLAGS));
    append(before_, {"-I", home.precompiled_headers, "-I", home.headers});
    if (options.is_native) before_.emplace_back("-march=native");
    append(before_, environment("CXXFLAGS"));
    append(after_, {home.runtime});
    append(after_, split(LOLA_MONITOR_LIBRARIES));
    append(after_, environment("LDFLAGS"));
  }

  const std::string& compiler() const { return before_[0]; }

  // Changes with anything that goes into the monitor.
  std::string fingerprint(const std::string& code, const fs::path& compiler) const {
    std::string all =
        fmt::format("{}\n{}\n{}", fmt::join(before_, " "), fmt::join(after_, " "), code);
    for (const fs::path& tool : {compiler, home_.executable, home_.runtime}) {
      all += fmt::format("\n{} {}", fs::file_size(tool),
                         fs::last_write_time(tool).time_since_epoch().count());
    }
    for (const fs::directory_entry& header : fs::directory_iterator(home_.headers / "lola")) {
      all += fmt::format(" {}", header.last_write_time().time_since_epoch().count());
    }
    const XXH128_hash_t hash = XXH3_128bits(all.data(), all.size());
    return fmt::format("lolac build {:016x}{:016x}", hash.high64, hash.low64);
  }

  // Gives what the compiler printed if it fails.
  std::optional<std::string> compile(const std::string& code, const ScratchFolder& scratch) const {
    write_file(scratch / "monitor.cpp", code);
    Words words = before_;
    append(words, {scratch / "monitor.cpp", "-o", scratch / "monitor"});
    append(words, after_);
    if (run_command({words, scratch / "log", scratch / "log"}) == 0 &&
        fs::exists(scratch / "monitor"))
      return std::nullopt;
    return read_file(scratch / "log").value_or("");
  }

 private:
  static void append(Words& to, const Words& more) {
    to.insert(to.end(), more.begin(), more.end());
  }

  const Installation& home_;
  Words before_ = environment("CXX");
  Words after_;
};

// Tells a toolchain that can build no monitor from generated code that is wrong.
void explain_failure(const Toolchain& toolchain, const std::string& code, const std::string& log,
                     const ScratchFolder& scratch, Diagnostics& diagnostics) {
  const std::optional<std::string> trouble =
      toolchain.compile("#include \"lola/monitor.h\"\nint main() {}\n", scratch);
  if (!trouble) {
    const fs::path report =
        fs::temp_directory_path() / fmt::format("lolac-failure-{}.txt", getpid());
    write_file(report, log + "\n" + code);
    diagnostics.report(Problem::CompilerFailed, {})
        .help(fmt::format("please report it with {}; `lolac run` works without the C++ compiler",
                          report.string()));
    return;
  }
  for (const auto& [symptom, package] : kPackages) {
    if (trouble->find(symptom) == std::string::npos) continue;
    diagnostics.report(Problem::UnfitCompiler, {}, toolchain.compiler(), "a library is missing")
        .help(fmt::format("on Debian: apt install {}", package));
    return;
  }
  diagnostics.report(Problem::UnfitCompiler, {}, toolchain.compiler(), "it fails on an empty one")
      .help("lolac needs a C++20 compiler such as g++ 12; check CXX, CXXFLAGS and LDFLAGS");
}

void build(const std::string& code, const BuildOptions& options, Diagnostics& diagnostics) {
  const Installation home = Installation::locate();
  for (const fs::path& part : {home.runtime, home.headers / "lola/monitor.h"}) {
    if (fs::exists(part)) continue;
    diagnostics.report(Problem::IncompleteInstallation, {}, "the runtime", part.string())
        .help("install lolac again");
    return;
  }
  const Toolchain toolchain(home, options);
  const std::optional<fs::path> compiler = find_program(toolchain.compiler());
  if (!compiler) {
    diagnostics.report(Problem::MissingCompiler, {}, toolchain.compiler())
        .help(std::string(kInstallCompiler));
    return;
  }
  const std::string fingerprint = toolchain.fingerprint(code, *compiler);
  const std::optional<std::string> existing = read_file(options.output);
  if (existing && existing->find(fingerprint) != std::string::npos &&
      access(options.output.c_str(), X_OK) == 0) {
    return fs::last_write_time(options.output, fs::file_time_type::clock::now());
  }

  // A device such as /dev/null is written to, not replaced.
  const bool is_device = fs::is_other(options.output);
  const ScratchFolder scratch(is_device ? fs::temp_directory_path()
                                        : fs::absolute(options.output).parent_path());
  const std::string stamped = fmt::format("{}\nasm(\".ident \\\"{}\\\"\");\n", code, fingerprint);
  if (const std::optional<std::string> log = toolchain.compile(stamped, scratch)) {
    return explain_failure(toolchain, code, *log, scratch, diagnostics);
  }
  is_device ? write_file(options.output, *read_file(scratch / "monitor"))
            : fs::rename(scratch / "monitor", options.output);
}

}  // namespace

void build_monitor(const std::string& code, const BuildOptions& options, Diagnostics& diagnostics) {
  try {
    build(code, options, diagnostics);
  } catch (const fs::filesystem_error& error) {
    diagnostics.report(Problem::CannotWrite, {}, options.output.string(), error.code().message());
  }
}

}  // namespace lolac::driver
