#include "regression/discover.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "driver/subprocess.h"
#include "formats/registry.h"
#include "syntax/parse.h"

namespace lolac::regression {
namespace {

namespace fs = std::filesystem;

bool remove_suffix(std::string& name, std::initializer_list<std::string_view> suffixes) {
  for (const std::string_view suffix : suffixes) {
    if (!name.ends_with(suffix)) continue;
    name.resize(name.size() - suffix.size());
    return true;
  }
  return false;
}

// A file of a case: "pump.night" for pump.night.csv.gz and for pump.night.expected.alerts.
struct CaseFile {
  std::string stem;
  bool is_trace;
};

std::optional<CaseFile> classify(std::string name) {
  if (name == "expected.jsonl" || name == "expected.alerts") return CaseFile{"trace", false};
  if (remove_suffix(name, {".expected.jsonl", ".expected.alerts"})) return CaseFile{name, false};
  remove_suffix(name, {".gz", ".zst"});
  const size_t dot = name.rfind('.');
  const bool is_trace =
      dot != name.npos && lola::format_with_extension(name.substr(dot)) != nullptr;
  return is_trace ? std::optional(CaseFile{name.substr(0, dot), true}) : std::nullopt;
}

// The specification with the longest name that the stem starts with. "trace" stands for "spec".
fs::path owner_of(fs::path stem, const fs::path& folder) {
  for (;; stem = stem.stem()) {
    for (const char* extension : {".lola", ".hlola"}) {
      if (fs::exists(folder / (stem.string() + extension))) return stem;
    }
    if (!stem.has_extension()) return stem == "trace" ? "spec" : stem;
  }
}

std::vector<Case> cases_of(const Suite& suite) {
  const fs::path folder = suite.folder();
  const fs::path name = suite.specification.stem();
  std::map<std::string, std::set<fs::path>> traces;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder.empty() ? "." : folder)) {
    const std::optional<CaseFile> file = classify(entry.path().filename());
    if (!file || !file->stem.starts_with(name == "spec" ? "" : name.string())) continue;
    if (owner_of(file->stem, folder) != name) continue;
    std::set<fs::path>& alike = traces[file->stem];
    if (file->is_trace) alike.insert(entry.path().filename());
  }
  if (suite.settings.trace) traces[name == "spec" ? "trace" : name] = {*suite.settings.trace};

  std::vector<Case> cases;
  for (auto& [stem, alike] : traces) {
    const std::string expected =
        stem == "trace" && name == "spec" ? "expected" : stem + ".expected";
    if (alike.empty()) alike.emplace();
    for (const fs::path& trace : alike)
      cases.push_back({trace, folder / (expected + ".jsonl"), folder / (expected + ".alerts")});
  }
  return cases;
}

bool is_library_or_innerspec(const std::string& text) {
  Sources sources;
  Diagnostics ignored;
  syntax::Ast ast;
  const std::optional<syntax::File> file =
      syntax::parse_file(sources.add({.text = text}), sources, ast, ignored);
  return file && (file->library || file->innerspec);
}

std::optional<Suite> suite_of(const fs::path& specification, bool is_named) {
  Suite suite{specification.lexically_normal()};
  try {
    const std::optional<std::string> text = driver::read_file(specification);
    if (!text)
      throw BadTest(fs::exists(specification) ? "cannot read it" : "no such file or folder");
    suite.settings = read_settings(*text);
    suite.cases = cases_of(suite);
    if (is_library_or_innerspec(*text)) return std::nullopt;
    if (is_named && suite.is_untested()) throw BadTest("there is no trace beside it");
  } catch (const BadTest& error) {
    suite.defect = error.what();
  }
  return suite;
}

bool is_specification(const fs::path& path) {
  return path.extension() == ".lola" || path.extension() == ".hlola";
}

// Hidden files and folders, and links to folders, are passed over.
std::set<fs::path> specifications_under(const fs::path& folder) {
  std::set<fs::path> found;
  for (fs::recursive_directory_iterator entry(folder), end; entry != end; ++entry) {
    if (entry->path().filename().string().starts_with('.')) {
      entry.disable_recursion_pending();
    } else if (is_specification(entry->path()) && !entry->is_directory()) {
      found.insert(entry->path());
    }
  }
  return found;
}

}  // namespace

std::vector<Suite> discover(const std::vector<fs::path>& paths) {
  std::vector<Suite> suites;
  std::set<fs::path> seen;
  for (const fs::path& path : paths) {
    const bool is_named = !fs::is_directory(path);
    if (is_named && fs::exists(path) && !is_specification(path)) {
      suites.push_back({.specification = path, .defect = "expected a .lola file or a folder"});
      continue;
    }
    for (const fs::path& file : is_named ? std::set{path} : specifications_under(path)) {
      if (!seen.insert(fs::absolute(file).lexically_normal()).second) continue;
      if (std::optional<Suite> suite = suite_of(file, is_named))
        suites.push_back(std::move(*suite));
    }
  }
  return suites;
}

}  // namespace lolac::regression
