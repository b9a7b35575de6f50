// A specification of one file, from its text through type checking and elaboration to valid IR.

#include "builtins/builtin.h"
#include "elaborate/elaborate.h"
#include "ir/verify.h"
#include "specification.h"
#include "syntax/parse.h"
#include "types/check.h"

namespace lolac {
namespace {

using lola::fuzz::require;

// An empty specification, loaded once: parsing the prelude would take most of each run.
struct Blank {
  Blank() {
    Diagnostics diagnostics;
    modules = syntax::load("/dev/null", {.standard_library = LOLA_STDLIB}, sources, diagnostics);
    require(modules.has_value(), "the standard library loads");
    for (const Builtin& builtin : builtins()) primitives.push_back({builtin.name, builtin.type});
  }

  Sources sources;
  std::optional<syntax::Modules> modules;
  std::vector<types::PrimitiveSignature> primitives;
};

const Blank& blank() {
  static const Blank loaded;
  return loaded;
}

bool elaborates(FileId source, const Sources& sources, Diagnostics& diagnostics) {
  syntax::Modules modules = *blank().modules;
  std::optional<syntax::File> file = syntax::parse_file(source, sources, modules.ast, diagnostics);
  if (!file) return false;
  // The loader lets none of these through in a main file, or would read other files for them.
  file->library.reset();
  file->innerspec.reset();
  file->result.reset();
  file->uses.clear();
  modules.all[modules.main].file = std::move(*file);

  const auto typed = types::check(modules, blank().primitives, sources, diagnostics);
  if (!typed) return false;
  const auto program = elaborate::elaborate(*typed, sources, diagnostics);
  if (!program) return false;
  for (const std::string& breach : ir::verify(*program)) std::cerr << breach << '\n';
  require(ir::verify(*program).empty(), "the IR is well formed");
  return true;
}

}  // namespace
}  // namespace lolac

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  lola::fuzz::check_stages(lola::fuzz::text_of(data, size), lolac::blank().sources,
                           lolac::elaborates);
  return 0;
}
