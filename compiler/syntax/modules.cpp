#include "syntax/modules.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <map>

#include "core/utf8.h"
#include "support/spelling.h"
#include "syntax/cpp_text.h"
#include "syntax/limits.h"
#include "syntax/parse.h"

namespace lolac::syntax {
namespace {

namespace fs = std::filesystem;

constexpr std::array<std::string_view, 2> kExtensions = {".lola", ".hlola"};
using lola::utf8::kByteOrderMark;

// The standard files that every specification sees, the prelude first.
constexpr std::array<std::string_view, 4> kAlwaysLoaded = {"Prelude", "List", "Set", "Map"};

// A Haskell module, and the standard file that stands in for it.
struct StandIn {
  std::string_view haskell;
  std::string_view short_name;
  std::string_view file;
};
constexpr std::array<StandIn, 7> kStandIns = {{
    {"Prelude", "P", "Prelude"},
    {"Data.List", "List", "List"},
    {"Data.Maybe", "Maybe", "Prelude"},
    {"Data.Set", "Set", "Set"},
    {"Data.Map", "Map", "Map"},
    {"Data.Map.Strict", "Map", "Map"},
    {"Data.Map.Lazy", "Map", "Map"},
}};

// HLola's libraries whose contents are built in or in the prelude.
bool is_built_in_library(std::string_view name) {
  return name == "Utils" || name == "DynPar" || name == "Lola";
}

fs::path identity_of(const fs::path& path) {
  std::error_code error;
  const fs::path canonical = fs::weakly_canonical(path, error);
  return error ? path : canonical;
}

std::optional<fs::path> find_file(const std::string& name, const std::vector<fs::path>& folders) {
  for (const fs::path& folder : folders) {
    for (const std::string_view extension : kExtensions) {
      fs::path path = folder / (name + std::string(extension));
      if (std::error_code error; fs::is_regular_file(path, error)) return path;
    }
  }
  return std::nullopt;
}

std::vector<std::string> modules_in(const std::vector<fs::path>& folders) {
  std::vector<std::string> names;
  for (const fs::path& folder : folders) {
    std::error_code error;
    for (const auto& entry : fs::directory_iterator(folder.empty() ? "." : folder, error)) {
      if (std::ranges::count(kExtensions, entry.path().extension().string()) > 0) {
        names.push_back(entry.path().stem());
      }
    }
  }
  std::ranges::sort(names);
  return names;
}

class Loader {
 public:
  Loader(const SearchPath& search, Sources& sources, Diagnostics& diagnostics)
      : search_(search), sources_(sources), diagnostics_(diagnostics) {}

  std::optional<Modules> load_all(const std::string& spec_path) {
    for (const std::string_view name : kAlwaysLoaded) {
      const auto module = load(search_.standard_library / fmt::format("{}.lola", name), {});
      if (!module) return std::nullopt;
      standard_[name] = *module;
    }
    const std::optional<ModuleId> main = load(spec_path, {});
    if (main) check_is_runnable(modules_.all[*main].file);
    if (diagnostics_.has_errors()) return std::nullopt;

    for (Module& module : modules_.all) add_standard_imports(module);
    modules_.prelude = standard_.at("Prelude");
    modules_.main = *main;
    return std::move(modules_);
  }

 private:
  std::optional<ModuleId> load(const fs::path& path, std::optional<Span> used_at) {
    const fs::path identity = identity_of(path);
    if (const auto open = std::ranges::find(open_, identity); open != open_.end()) {
      std::string cycle;
      for (auto at = open; at != open_.end(); ++at) cycle += at->stem().string() + " -> ";
      diagnostics_.report(Problem::ImportCycle, used_at, cycle + identity.stem().string());
      return std::nullopt;
    }
    if (const auto known = loaded_.find(identity); known != loaded_.end()) return known->second;

    std::optional<ModuleId>& result = loaded_[identity];
    const bool is_standard = identity == identity_of(search_.standard_library / path.filename());
    const std::optional<FileId> source = read(path, is_standard, used_at);
    if (!source) return result;
    std::optional<File> file = parse_file(*source, sources_, modules_.ast, diagnostics_);
    if (!file) return result;

    Module module{.file = std::move(*file), .is_hlola = path.extension() == ".hlola"};
    check_structure(module.file);
    open_.push_back(identity);
    for (const Use& use : module.file.uses) follow(use, path.parent_path(), module);
    open_.pop_back();
    for (const Quoted& header : module.file.cpp_headers) add_header(header, path.parent_path());
    return result = modules_.all.add(std::move(module));
  }

  std::optional<std::string> text_of(const fs::path& path, std::optional<Span> used_at) {
    if (const auto given = search_.texts.find(path); given != search_.texts.end())
      return given->second;
    std::ifstream in(path, std::ios::binary);
    std::string text;
    std::array<char, 1 << 14> chunk{};
    while (in && text.size() <= kMostFileBytes) {
      text.append(chunk.data(), in.read(chunk.data(), chunk.size()).gcount());
    }
    if (!in && !in.eof()) {
      diagnostics_.report(Problem::UnreadableFile, used_at, path.string(), std::strerror(errno));
      return std::nullopt;
    }
    if (text.size() > kMostFileBytes) {
      diagnostics_.report(Problem::FileTooLarge, used_at, path.string(), kMostFileBytes >> 20);
      return std::nullopt;
    }
    while (text.starts_with(kByteOrderMark)) text.erase(0, kByteOrderMark.size());
    return text;
  }

  std::optional<FileId> read(const fs::path& path, bool is_standard, std::optional<Span> used_at) {
    std::optional<std::string> text = text_of(path, used_at);
    if (!text) return std::nullopt;
    const FileId file = sources_.add({path.string(), std::move(*text), is_standard});
    if (const auto invalid = lola::utf8::find_invalid(sources_[file].text)) {
      const auto at = static_cast<uint32_t>(*invalid);
      diagnostics_.report(Problem::InvalidUtf8, Span{file, at, at + 1});
      return std::nullopt;
    }
    return file;
  }

  void follow(const Use& use, const fs::path& beside, Module& user) {
    if (use.kind == Use::Kind::Haskell) return follow_haskell(use, user);

    const std::string name = use.name.spelled();
    const bool wants_library = use.kind == Use::Kind::Library;
    std::vector<fs::path> folders{beside};
    folders.insert(folders.end(), search_.includes.begin(), search_.includes.end());
    folders.push_back(search_.standard_library);

    const std::optional<fs::path> path = find_file(name, folders);
    if (!path && wants_library && is_built_in_library(name)) {
      return import_standard("Prelude", name, user);
    }
    if (!path) return report_missing(use, folders);

    const std::optional<ModuleId> used = load(*path, use.name.span);
    if (!used) return;
    const File& file = modules_.all[*used].file;
    if (wants_library && file.library) {
      user.imports.push_back({*used, name, true});
    } else if (!wants_library && file.innerspec) {
      const bool is_repeated =
          std::ranges::count(user.innerspecs, *used, &Module::UsedSpec::module) > 0;
      if (!is_repeated) user.innerspecs.push_back({use.name, *used});
    } else {
      report_wrong_kind(use, file);
    }
  }

  void add_header(const Quoted& written, const fs::path& beside) {
    std::vector<fs::path> folders{beside};
    folders.insert(folders.end(), search_.includes.begin(), search_.includes.end());
    const auto home = std::ranges::find_if(folders, [&](const fs::path& folder) {
      std::error_code error;
      return fs::is_regular_file(folder / written.text, error);
    });
    const std::string path =
        home != folders.end() ? identity_of(*home / written.text).string() : written.text;
    if (const auto error = check_header_path(path, written.span)) {
      diagnostics_.add(*error);
    } else if (std::ranges::count(modules_.cpp_headers, path, &CppHeader::path) == 0) {
      modules_.cpp_headers.push_back({path, written.span});
    }
  }

  void follow_haskell(const Use& use, Module& user) {
    const std::string name = use.name.spelled();
    const auto* stand_in = std::ranges::find(kStandIns, name, &StandIn::haskell);
    if (stand_in == kStandIns.end()) {
      diagnostics_.report(Problem::HaskellImport, use.name.span, name)
          .help(
              "the prelude covers Data.List, Data.Maybe, Data.Set and Data.Map; write anything "
              "else with 'fun' and 'data', in a file that you load with 'use library'");
    } else if (use.nickname) {
      import_standard(stand_in->file, use.nickname->spelled(), user);
    }
  }

  void import_standard(std::string_view file, std::string_view qualifier, Module& user) {
    if (const auto module = standard_.find(file); module != standard_.end()) {
      user.imports.push_back({module->second, std::string(qualifier)});
    }
    // It has only the names that the prelude gives to sets and maps.
    if (file == "List") import_standard("Prelude", qualifier, user);
  }

  void add_standard_imports(Module& module) {
    for (const StandIn& stand_in : kStandIns) {
      import_standard(stand_in.file, stand_in.haskell, module);
      import_standard(stand_in.file, stand_in.short_name, module);
    }
  }

  void report_missing(const Use& use, const std::vector<fs::path>& folders) {
    const std::string name = use.name.spelled();
    const std::string suggestion = did_you_mean(name, modules_in(folders));
    diagnostics_
        .report(Problem::ModuleNotFound, use.name.span,
                use.kind == Use::Kind::Library ? "library" : "innerspec", name)
        .help(!suggestion.empty()
                  ? suggestion
                  : fmt::format("put {}.lola beside this file, or name its folder with -I", name));
  }

  void report_wrong_kind(const Use& use, const File& file) {
    const std::string name = use.name.spelled();
    const bool wants_library = use.kind == Use::Kind::Library;
    Diagnostic& error =
        diagnostics_.report(Problem::WrongModuleKind, use.name.span, sources_[file.source].path,
                            wants_library ? "a library" : "an innerspec");
    if (file.library || file.innerspec) {
      error.help(fmt::format("write 'use {} {}'", file.library ? "library" : "innerspec", name));
    } else {
      error.help(fmt::format("start that file with '{} {}'",
                             wants_library ? "library" : "innerspec TYPE", name));
    }
  }

  void check_structure(const File& file) {
    if (file.innerspec && !file.result) {
      diagnostics_
          .report(Problem::MissingReturn, file.innerspec->name.span, file.innerspec->name.text)
          .help("end the file with 'return STREAM' or 'return STREAM when CONDITION'");
    }
    if (file.result && !file.innerspec) {
      diagnostics_.report(Problem::StrayReturn, file.result->span)
          .help("a nested specification starts with 'innerspec TYPE name'");
    }
    if (file.partition && (file.library || file.innerspec)) {
      diagnostics_.report(Problem::StrayPartition, file.partition->span);
    }
    if (!file.library) return;
    for (const Trigger& trigger : file.triggers) {
      diagnostics_.report(Problem::TriggerInLibrary, trigger.span)
          .help("define the condition here, and the trigger in the specification");
    }
  }

  void check_is_runnable(const File& file) {
    if (!file.library && !file.innerspec) return;
    const Name& name = file.library ? *file.library : file.innerspec->name;
    diagnostics_
        .report(Problem::NotASpecification, name.span, name.spelled(),
                file.library ? "a library" : "an innerspec")
        .help(fmt::format("compile a specification that says 'use {} {}'",
                          file.library ? "library" : "innerspec", name.spelled()));
  }

  const SearchPath& search_;
  Sources& sources_;
  Diagnostics& diagnostics_;
  Modules modules_;
  std::map<std::string_view, ModuleId> standard_;
  std::map<fs::path, std::optional<ModuleId>> loaded_;  // nothing for a file with errors
  std::vector<fs::path> open_;                          // the chain of files being loaded
};

}  // namespace

std::optional<Modules> load(const std::string& spec_path, const SearchPath& search,
                            Sources& sources, Diagnostics& diagnostics) {
  return Loader(search, sources, diagnostics).load_all(spec_path);
}

}  // namespace lolac::syntax
