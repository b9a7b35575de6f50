#include "elaborate/elaborate.h"

#include "elaborate/evaluator.h"
#include "elaborate/link.h"

namespace lolac::elaborate {

std::optional<ir::Program> elaborate(const typed::Program& source, const Sources& sources,
                                     Diagnostics& diagnostics, ir::Phrases* phrases) {
  ir::Program draft{std::make_unique<ir::Graph>(source.types)};
  draft.foreign = source.foreign;
  draft.format = source.format;
  Evaluator(source, sources, draft, phrases).run(diagnostics);
  if (diagnostics.has_errors()) return std::nullopt;
  return link(std::move(draft), diagnostics, phrases);
}

}  // namespace lolac::elaborate
