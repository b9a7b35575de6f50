#include "driver/library.h"

#include <algorithm>

#include "codegen/emit.h"
#include "codegen/frame.h"
#include "codegen/library.h"
#include "driver/subprocess.h"

namespace lolac::driver {
namespace {

namespace fs = std::filesystem;

// The suffix keeps time.lola from making a time.h, and a namespace that clashes with time().
std::string default_name(const fs::path& specification) {
  return codegen::Namer().stem(specification.stem().string()) + "_monitor";
}

std::string for_make(const fs::path& path) {
  std::string escaped;
  for (const char c : fs::absolute(path).string()) {
    if (c == ' ' || c == '#') escaped += '\\';
    if (c == '$') escaped += '$';
    escaped += c;
  }
  return escaped;
}

std::string make_rule(const fs::path& target, const Compilation& compilation) {
  std::string rule = for_make(target) + ":";
  for (const fs::path& path : compilation.source_paths()) rule += " \\\n  " + for_make(path);
  return rule + "\n";
}

// What the user has written is never overwritten, though it may be called like the library.
bool is_users_file(const fs::path& path) {
  const std::optional<std::string> text = read_file(path);
  return text && !text->empty() && !text->starts_with(codegen::kBanner);
}

void replace_file(const fs::path& path, std::string_view content) {
  const ScratchFolder scratch(fs::absolute(path).parent_path());
  write_file(scratch / "draft", content);
  fs::rename(scratch / "draft", path);
}

}  // namespace

std::string objection_to_library_name(const std::string& name) {
  return codegen::LibraryInterface::can_be_named(name)
             ? ""
             : fmt::format("'{}' cannot be the name of its C++ namespace", name);
}

void write_library(const ScheduledProgram& lowered, const fs::path& specification,
                   const fs::path& folder, const LibraryOptions& options,
                   Compilation& compilation) {
  Diagnostics& diagnostics = compilation.diagnostics;
  const std::string name = options.name.empty() ? default_name(specification) : options.name;
  const fs::path header = folder / (name + ".h"), source = folder / (name + ".cpp");
  for (const fs::path& path : {header, source}) {
    if (!is_users_file(path)) continue;
    diagnostics
        .report(Problem::CannotWrite, {}, path.string(), "it is a file that lolac did not write")
        .help("choose another folder, or another --name");
    return;
  }
  const codegen::Library library =
      codegen::emit_library(lowered.program, lowered.schedule, compilation.sources, name);
  fs::path current = folder;
  try {
    fs::create_directories(folder);
    replace_file(current = header, library.header);
    replace_file(current = source, library.source);
    if (!options.depfile.empty())
      write_file(current = options.depfile, make_rule(source, compilation));
  } catch (const fs::filesystem_error& error) {
    diagnostics.report(Problem::CannotWrite, {}, current.string(), error.code().message());
  }
}

}  // namespace lolac::driver
