#include "driver/fingerprint.h"

#include <fmt/format.h>
#include <xxhash.h>

#include <set>

#include "analysis/state.h"
#include "syntax/print.h"

namespace lolac::driver {

std::string fingerprint(const syntax::Modules& modules, const Sources& sources,
                        const ScheduledProgram& scheduled) {
  std::set<std::string> files;
  for (const syntax::Module& module : modules.all) {
    if (sources[module.file.source].is_standard) continue;
    files.insert(syntax::canonical_text(modules.ast, module.file));
  }
  const std::string all =
      fmt::format("{}\n{}", fmt::join(files, "\n"),
                  analysis::describe_state(scheduled.program, scheduled.schedule));
  const XXH128_hash_t hash = XXH3_128bits(all.data(), all.size());
  return fmt::format("{:016x}{:016x}", hash.high64, hash.low64);
}

}  // namespace lolac::driver
