#pragma once

#include <span>
#include <unordered_map>

#include "support/diagnostics.h"
#include "syntax/modules.h"

namespace lolac::types {

// Who may use a name, besides the file that declares it.
enum class Visibility { Everyone, StandardLibrary, Nobody };

// The rules for finding file-level names, whatever they stand for. A file's own name hides a
// library's, which hides the prelude's.
class NameTable {
 public:
  // `noun` is what messages call these names: "name", "constructor", "field" or "type".
  NameTable(std::string_view noun, const syntax::Modules& modules, const Sources& sources,
            Diagnostics& diagnostics);

  bool declares(syntax::ModuleId module, const std::string& text) const;
  bool is_visible(syntax::ModuleId from, const syntax::Name& name) const;

  // `others` are further names that might have been meant.
  void report_unknown(syntax::ModuleId from, const syntax::Name& name,
                      std::vector<std::string> others) const;

 protected:
  struct Entry {
    size_t meaning;
    syntax::ModuleId module;
    std::optional<Span> span;  // absent for a built-in
    Visibility visibility;
  };

  void add(const std::string& text, const Entry& entry);
  bool report_if_declared(syntax::ModuleId module, const syntax::Name& name) const;
  std::vector<const Entry*> entries(syntax::ModuleId from, const syntax::Name& name) const;
  void report_ambiguous(const syntax::Name& name, std::span<const Entry* const> found) const;

 private:
  std::optional<int> distance(syntax::ModuleId from, const std::string& qualifier,
                              const Entry& entry) const;
  std::string advice(syntax::ModuleId from, const syntax::Name& name,
                     std::vector<std::string> candidates) const;
  std::string library_of(const Entry& entry) const;

  std::string_view noun_;
  const syntax::Modules& modules_;
  const Sources& sources_;
  Diagnostics& diagnostics_;
  std::unordered_map<std::string, std::vector<Entry>> entries_;
};

template <class Meaning>
class Names : public NameTable {
 public:
  using NameTable::NameTable;

  // A second declaration in one file is an error, and the first stands.
  bool declare(syntax::ModuleId module, const syntax::Name& name, Meaning meaning,
               Visibility visibility = Visibility::Everyone) {
    if (report_if_declared(module, name)) return false;
    overload(module, name.text, name.span, std::move(meaning), visibility);
    return true;
  }

  // Leaves it to each use to tell this from another meaning of the name.
  void overload(syntax::ModuleId module, const std::string& text, std::optional<Span> span,
                Meaning meaning, Visibility visibility = Visibility::Everyone) {
    add(text, {meanings_.size(), module, span, visibility});
    meanings_.push_back(std::move(meaning));
  }

  // The meanings that nothing hides.
  std::vector<Meaning> candidates(syntax::ModuleId from, const syntax::Name& name) const {
    std::vector<Meaning> found;
    for (const Entry* entry : entries(from, name)) found.push_back(meanings_[entry->meaning]);
    return found;
  }

  // Reports an error unless there is exactly one. `others()` is as for report_unknown.
  template <class Others>
  std::optional<Meaning> resolve(syntax::ModuleId from, const syntax::Name& name,
                                 const Others& others) const {
    const std::vector<const Entry*> found = entries(from, name);
    if (found.size() == 1) return meanings_[found.front()->meaning];
    if (found.empty()) {
      report_unknown(from, name, others());
    } else {
      report_ambiguous(name, found);
    }
    return std::nullopt;
  }
  std::optional<Meaning> resolve(syntax::ModuleId from, const syntax::Name& name) const {
    return resolve(from, name, [] { return std::vector<std::string>(); });
  }

 private:
  std::vector<Meaning> meanings_;
};

Diagnostic duplicate(const syntax::Name& name, std::optional<Span> first);

// Reports each name that repeats an earlier one.
void check_distinct(std::span<const syntax::Name> names, Diagnostics& diagnostics);

}  // namespace lolac::types
