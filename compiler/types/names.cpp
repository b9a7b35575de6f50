#include "types/names.h"

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <set>
#include <sstream>

#include "support/spelling.h"
#include "syntax/parse.h"

namespace lolac::types {
namespace {

using syntax::ModuleId;
using syntax::Name;

// Suggestions are slow to find, and past this many errors nobody reads them.
constexpr size_t kMostSuggestions = 50;

// What people bring from other languages, and what it is called here.
constexpr auto kForeignNames = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"!=", "write '/='"},
    {"%", "write `mod`"},
    {"//", "write `div`"},
    {"true", "write 'True'"},
    {"false", "write 'False'"},
    {"Char", "there is no Char; use String"},
    {"Boolean", "write 'Bool'"},
    {"List", "the type of a list is written as in [Int]"},
    {"now", "the current value of a stream is written x[now]"},
    {"over", "write it between a stream and its parameters: s `over` params"},
    {"mover", "write it between a stream and its parameter: s `mover` param"},
    {"withTrace", "write it between an innerspec and a trace: n `withTrace` trace"},
    {"repeat", "lists are finite; use 'replicate'"},
    {"cycle", "lists are finite; use 'concat' and 'replicate'"},
    {"iterate", "lists are finite; use 'scanl' or 'until'"},
});

bool offers(const syntax::File& file, const syntax::Ast& ast, const std::string& text) {
  const auto is_stream = [&](const syntax::Stream& stream) { return stream.header.name.is(text); };
  const auto is_function = [&](syntax::DefinitionId id) {
    const auto* equation = std::get_if<syntax::Equation>(&ast[id].form);
    return equation != nullptr && equation->name.is(text);
  };
  return std::ranges::any_of(file.streams, is_stream) ||
         std::ranges::any_of(file.definitions, is_function);
}

// The libraries in a folder that declare a value of this name, whether or not they are loaded.
std::set<std::string> libraries_offering(const std::string& text,
                                         const std::filesystem::path& folder) {
  std::set<std::string> found;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
    if (entry.path().extension() != ".lola") continue;
    std::ostringstream contents;
    contents << std::ifstream(entry.path()).rdbuf();
    if (contents.view().find(text) == std::string_view::npos) continue;
    Sources sources;
    syntax::Ast ast;
    Diagnostics ignored;
    const FileId source = sources.add({entry.path().string(), contents.str()});
    const std::optional<syntax::File> file = syntax::parse_file(source, sources, ast, ignored);
    if (file && file->library && offers(*file, ast, text)) found.insert(file->library->spelled());
  }
  return found;
}

}  // namespace

NameTable::NameTable(std::string_view noun, const syntax::Modules& modules, const Sources& sources,
                     Diagnostics& diagnostics)
    : noun_(noun), modules_(modules), sources_(sources), diagnostics_(diagnostics) {}

void NameTable::add(const std::string& text, const Entry& entry) {
  entries_[text].push_back(entry);
  if (text.starts_with('_')) entries_[text].back().visibility = Visibility::Nobody;
}

bool NameTable::declares(ModuleId module, const std::string& text) const {
  const auto named = entries_.find(text);
  return named != entries_.end() && std::ranges::count(named->second, module, &Entry::module) > 0;
}

bool NameTable::report_if_declared(ModuleId module, const Name& name) const {
  if (!declares(module, name.text)) return false;
  const std::optional<Span> other =
      std::ranges::find(entries_.at(name.text), module, &Entry::module)->span;
  // Kinds of declaration are entered one after another, so the other may come later in the file.
  diagnostics_.add(other && *other > name.span ? duplicate({"", name.text, *other}, name.span)
                                               : duplicate(name, other));
  return true;
}

bool NameTable::is_visible(ModuleId from, const Name& name) const {
  return !entries(from, name).empty();
}

// Nothing if the entry cannot be reached with this qualifier. A nearer entry hides a farther one.
std::optional<int> NameTable::distance(ModuleId from, const std::string& qualifier,
                                       const Entry& entry) const {
  const syntax::Module& user = modules_.all[from];
  if (entry.module == from) {
    if (qualifier.empty() || (user.file.library && user.file.library->spelled() == qualifier)) {
      return 0;
    }
  } else if (entry.visibility == Visibility::Nobody ||
             (entry.visibility == Visibility::StandardLibrary &&
              !sources_[user.file.source].is_standard)) {
    return std::nullopt;
  }
  if (qualifier.empty() && entry.module == modules_.prelude) return 3;
  for (const syntax::Import& import : user.imports) {
    if (import.module != entry.module) continue;
    if (qualifier.empty() ? import.is_open : import.qualifier == qualifier) {
      return import.is_open ? 1 : entry.module == modules_.prelude ? 3 : 2;
    }
  }
  return std::nullopt;
}

std::vector<const NameTable::Entry*> NameTable::entries(ModuleId from, const Name& name) const {
  std::vector<const Entry*> nearest;
  const auto named = entries_.find(name.text);
  if (named == entries_.end()) return nearest;

  std::optional<int> least;
  for (const Entry& entry : named->second) {
    const std::optional<int> found = distance(from, name.qualifier, entry);
    if (!found || (least && *found > *least)) continue;
    if (found != least) nearest.clear();
    least = found;
    nearest.push_back(&entry);
  }
  return nearest;
}

void NameTable::report_unknown(ModuleId from, const Name& name,
                               std::vector<std::string> others) const {
  std::vector<std::string> qualifiers;
  for (const auto& import : modules_.all[from].imports) qualifiers.push_back(import.qualifier);
  if (!name.qualifier.empty() && std::ranges::count(qualifiers, name.qualifier) == 0) {
    const std::string suggestion = did_you_mean(name.qualifier, qualifiers);
    diagnostics_.report(Problem::UnknownQualifier, name.span, name.qualifier)
        .help(!suggestion.empty()
                  ? suggestion
                  : fmt::format("add 'use library {0}', or to compose functions write '{0} . {1}'",
                                name.qualifier, name.text));
    return;
  }
  diagnostics_.report(Problem::UnknownName, name.span, noun_, name.spelled())
      .help(diagnostics_.size() < kMostSuggestions ? advice(from, name, std::move(others)) : "");
}

std::string NameTable::advice(ModuleId from, const Name& name,
                              std::vector<std::string> candidates) const {
  for (const auto& [foreign, advice] : kForeignNames) {
    if (name.is(foreign)) return std::string(advice);
  }
  if (const auto elsewhere = entries_.find(name.text); elsewhere != entries_.end()) {
    if (is_visible(from, {"", name.text})) return fmt::format("did you mean '{}'?", name.text);
    for (const Entry& entry : elsewhere->second) {
      const std::string library = library_of(entry);
      if (library.empty() || entry.visibility != Visibility::Everyone) continue;
      return distance(from, library, entry)
                 ? fmt::format("did you mean '{}.{}'?", library, name.text)
                 : fmt::format("add 'use library {}', which declares it", library);
    }
  }

  if (name.qualifier.empty() && !name.text.starts_with('_') && noun_ == "name") {
    const std::filesystem::path prelude = sources_[modules_.all[modules_.prelude].file.source].path;
    std::vector<std::string> uses;
    for (const std::string& library : libraries_offering(name.text, prelude.parent_path()))
      uses.push_back(fmt::format("'use library {}'", library));
    if (!uses.empty()) return fmt::format("add {}, which declares it", listed(uses, "or"));
  }

  if (!name.qualifier.empty()) candidates.clear();
  std::vector<std::pair<int, std::string>> visible;
  for (const auto& [text, named] : entries_) {
    for (const Entry& entry : named) {
      if (const auto found = distance(from, name.qualifier, entry))
        visible.emplace_back(*found, text);
    }
  }
  std::ranges::sort(visible);
  for (auto& [nearness, text] : visible) candidates.push_back(std::move(text));
  const std::optional<std::string> best = closest(name.text, candidates);
  return best ? fmt::format("did you mean '{}'?", Name{name.qualifier, *best}.spelled()) : "";
}

void NameTable::report_ambiguous(const Name& name, std::span<const Entry* const> found) const {
  Diagnostic& error = diagnostics_.report(Problem::AmbiguousName, name.span, noun_, name.spelled());
  std::vector<std::string> choices;
  for (const Entry* entry : found) {
    error.note(entry->span, "it could be this one");
    choices.push_back(fmt::format("'{}.{}'", library_of(*entry), name.text));
  }
  error.help(found.front()->module != found.back()->module ? "write " + listed(choices, "or")
                                                           : "rename one, or use a pattern");
}

std::string NameTable::library_of(const Entry& entry) const {
  const std::optional<Name>& library = modules_.all[entry.module].file.library;
  return library ? library->spelled() : "";
}

Diagnostic duplicate(const Name& name, std::optional<Span> first) {
  return diagnose(Problem::DuplicateName, name.span, name.text)
      .note(first, first ? "first declared here" : "it is built in");
}

void check_distinct(std::span<const Name> names, Diagnostics& diagnostics) {
  std::unordered_map<std::string_view, Span> seen;
  for (const Name& name : names) {
    const auto [first, is_new] = seen.try_emplace(name.text, name.span);
    if (!is_new) diagnostics.add(duplicate(name, first->second));
  }
}

}  // namespace lolac::types
