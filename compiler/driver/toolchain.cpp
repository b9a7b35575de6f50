#include "driver/toolchain.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>
#include <xxhash.h>

#include <sstream>

#include "codegen/foreign.h"
#include "driver/foreign_errors.h"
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
    {"boost/unordered", "libboost-dev (on Debian 12, libboost1.81-dev)"},
    {"-lsimdjson", "libsimdjson-dev"},
    {"-lfmt", "libfmt-dev"},
    {"-lnats", "libnats-dev"},
    {"-lre2", "libre2-dev"},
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
    fs::path candidate = fs::path(folder) / name;
    if (access(candidate.c_str(), X_OK) == 0 && !fs::is_directory(candidate)) return candidate;
  }
  return std::nullopt;
}

class Toolchain {
 public:
  Toolchain(Installation home, const Words& includes, const BuildOptions& options)
      : home_(std::move(home)) {
    if (before_.empty()) before_ = {"c++"};
    setenv("LC_ALL", "C", 1);  // the compiler's messages are read here
    append(before_, split(LOLA_MONITOR_FLAGS));
    append(before_, {"-I", home_.precompiled_headers, "-I", home_.headers});
    for (const std::string& folder : includes)
      append(before_, {"-I", fs::absolute(fs::path(".") / folder)});
    if (options.is_native) append(before_, {"-O2", "-march=native"});
    append(before_, environment("CXXFLAGS"));
    if (options.has_nats) append(after_, {home_.nats_runtime, "-lnats"});
    append(after_, {home_.runtime, "-Wl,--as-needed"});
    append(after_, split(LOLA_MONITOR_LIBRARIES));
    append(after_, environment("LDFLAGS"));
  }

  const std::string& compiler() const { return before_[0]; }

  // Changes with anything that goes into the monitor.
  std::string fingerprint(const std::string& code) const {
    std::string all =
        fmt::format("{}\n{}\n{}", fmt::join(before_, " "), fmt::join(after_, " "), code);
    for (const fs::path& tool : {*find_program(compiler()), home_.executable, home_.runtime}) {
      all += fmt::format("\n{} {}", fs::file_size(tool),
                         fs::last_write_time(tool).time_since_epoch().count());
    }
    std::error_code absent;
    all += fmt::format(" {}",
                       fs::last_write_time(home_.nats_runtime, absent).time_since_epoch().count());
    for (const fs::directory_entry& header : fs::directory_iterator(home_.headers / "lola")) {
      all += fmt::format(" {}", header.last_write_time().time_since_epoch().count());
    }
    const XXH128_hash_t hash = XXH3_128bits(all.data(), all.size());
    return fmt::format("lolac build {:016x}{:016x}", hash.high64, hash.low64);
  }

  // Gives what the compiler printed if it fails.
  std::optional<std::string> compile(const std::string& code, const ScratchFolder& scratch) const {
    Words more{"-o", scratch / "monitor"};
    append(more, after_);
    std::optional<std::string> log = invoke(code, more, scratch);
    return log || fs::exists(scratch / "monitor") ? log : "";
  }

  Objections objections(const ScratchFolder& scratch) const {
    return [&](const std::string& code) { return invoke(code, {"-fsyntax-only"}, scratch); };
  }

 private:
  std::optional<std::string> invoke(const std::string& code, const Words& more,
                                    const ScratchFolder& scratch) const {
    write_file(scratch / "monitor.cpp", code);
    Words words = before_;
    append(words, {scratch / "monitor.cpp"});
    append(words, more);
    if (run_command({words, scratch / "log", scratch / "log"}) == 0) return std::nullopt;
    return read_file(scratch / "log").value_or("");
  }

  static void append(Words& to, const Words& more) {
    to.insert(to.end(), more.begin(), more.end());
  }

  Installation home_;
  Words before_ = environment("CXX");
  Words after_;
};

// Nothing if it reports an error.
std::optional<Toolchain> find_toolchain(const ir::Program& program, const Words& includes,
                                        const BuildOptions& options, Diagnostics& diagnostics) {
  const Installation home = Installation::locate();
  for (const fs::path& part : {home.runtime, home.headers / "lola/monitor.h"}) {
    if (fs::exists(part)) continue;
    diagnostics.report(Problem::IncompleteInstallation, {}, "the runtime", part.string())
        .help("install lolac again");
    return std::nullopt;
  }
  if (options.has_nats && !fs::exists(home.nats_runtime)) {
    diagnostics
        .report(Problem::IncompleteInstallation, {}, "the NATS runtime", home.nats_runtime.string())
        .help("install libnats-dev and build lolac again, as `tools/setup nats` does");
    return std::nullopt;
  }
  Toolchain toolchain(home, program.foreign.is_empty() ? Words() : includes, options);
  if (find_program(toolchain.compiler())) return toolchain;
  diagnostics.report(Problem::MissingCompiler, {}, toolchain.compiler())
      .help(std::string(kInstallCompiler));
  return std::nullopt;
}

// Says whether the toolchain can build no monitor at all.
bool report_if_unfit(const Toolchain& toolchain, const ScratchFolder& scratch,
                     Diagnostics& diagnostics) {
  const std::optional<std::string> trouble =
      toolchain.compile("#include \"lola/monitor.h\"\nint main() {}\n", scratch);
  if (!trouble) return false;
  for (const auto& [symptom, package] : kPackages) {
    if (trouble->find(symptom) == std::string::npos) continue;
    diagnostics.report(Problem::UnfitCompiler, {}, toolchain.compiler(), "a library is missing")
        .help(fmt::format("on Debian: apt install {}", package));
    return true;
  }
  diagnostics.report(Problem::UnfitCompiler, {}, toolchain.compiler(), "it fails on an empty one")
      .help("lolac needs a C++20 compiler such as g++ 12; check CXX, CXXFLAGS and LDFLAGS");
  return true;
}

void report_own_bug(const std::string& code, const std::string& log, Diagnostics& diagnostics) {
  const fs::path report = fs::temp_directory_path() / fmt::format("lolac-failure-{}.txt", getpid());
  write_file(report, log + "\n" + code);
  diagnostics.report(Problem::CompilerFailed, {})
      .help(fmt::format("please report it with {}; `lolac run` works without the C++ compiler",
                        report.string()));
}

void build(const std::string& code, const ir::Program& program, const Toolchain& toolchain,
           const fs::path& output, Diagnostics& diagnostics) {
  // Only the C++ compiler and the linker know all that the user's C++ is made of.
  const bool may_be_current = program.foreign.is_empty();
  const std::string fingerprint = toolchain.fingerprint(code);
  const std::optional<std::string> existing = read_file(output);
  if (may_be_current && existing && existing->find(fingerprint) != std::string::npos &&
      access(output.c_str(), X_OK) == 0) {
    return fs::last_write_time(output, fs::file_time_type::clock::now());
  }

  // A device such as /dev/null is written to, not replaced.
  const bool is_device = fs::is_other(output);
  const ScratchFolder scratch(is_device ? fs::temp_directory_path()
                                        : fs::absolute(output).parent_path());
  const std::string stamped = fmt::format("{}\nasm(\".ident \\\"{}\\\"\");\n", code, fingerprint);
  if (const std::optional<std::string> log = toolchain.compile(stamped, scratch)) {
    const bool is_explained =
        report_if_unfit(toolchain, scratch, diagnostics) ||
        report_undefined_symbol(program.foreign, *log, diagnostics) ||
        report_foreign_errors(program, toolchain.objections(scratch), diagnostics);
    if (!is_explained) report_own_bug(code, *log, diagnostics);
    return;
  }
  is_device ? write_file(output, *read_file(scratch / "monitor"))
            : fs::rename(scratch / "monitor", output);
}

}  // namespace

void build_monitor(const std::string& code, const ir::Program& program, const Words& includes,
                   const BuildOptions& options, Diagnostics& diagnostics) {
  try {
    if (const auto toolchain = find_toolchain(program, includes, options, diagnostics))
      build(code, program, *toolchain, options.output, diagnostics);
  } catch (const fs::filesystem_error& error) {
    diagnostics.report(Problem::CannotWrite, {}, options.output.string(), error.code().message());
  }
}

void check_foreign(const ir::Program& program, const Words& includes, Diagnostics& diagnostics) {
  if (program.foreign.is_empty()) return;
  try {
    const std::optional<Toolchain> toolchain = find_toolchain(program, includes, {}, diagnostics);
    if (!toolchain) return;
    const ScratchFolder scratch;
    const Objections objections = toolchain->objections(scratch);
    if (objections(codegen::function_probe(program.foreign, program.graph->types, false)) &&
        !report_if_unfit(*toolchain, scratch, diagnostics))
      report_foreign_errors(program, objections, diagnostics);
  } catch (const fs::filesystem_error& error) {
    diagnostics.report(Problem::CannotWrite, {}, "a temporary file", error.code().message());
  }
}

}  // namespace lolac::driver
