#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "support/diagnostics.h"
#include "support/foreign.h"
#include "syntax/ast.h"

namespace lolac::syntax {

struct Module;
using ModuleId = Id<Module>;

// Offers the names of `module` as `qualifier.name`.
struct Import {
  ModuleId module;
  std::string qualifier;
  bool is_open = false;  // offers them bare too
};

struct Module {
  struct UsedSpec {
    Name name;
    ModuleId module;
  };

  File file;
  std::vector<Import> imports;
  std::vector<UsedSpec> innerspecs;
  bool is_hlola = false;  // by its extension; where the languages differ, it means what HLola does
};

// A specification with everything that it uses. A module comes after those that it uses.
struct Modules {
  Ast ast;
  Store<Module> all;
  std::vector<CppHeader> cpp_headers;  // of all the files, each once
  ModuleId prelude;
  ModuleId main;
};

// Where a file is looked for when it is not beside the one that uses it.
struct SearchPath {
  std::vector<std::filesystem::path> includes;
  std::filesystem::path standard_library;
  std::map<std::string, std::string> texts;  // by path: taken in place of what the files hold
};

// Gives nothing if it reports an error.
std::optional<Modules> load(const std::string& spec_path, const SearchPath& search,
                            Sources& sources, Diagnostics& diagnostics);

}  // namespace lolac::syntax
