#include "elaborate/elaborate.h"

#include "elaborate/evaluator.h"
#include "elaborate/link.h"
#include "elaborate/once.h"

namespace lolac::elaborate {

std::optional<ir::Program> elaborate(const typed::Program& source, const Sources& sources,
                                     Diagnostics& diagnostics, ir::Phrases* phrases) {
  Spellings spellings;
  const auto evaluate = [&](Diagnostics& found) {
    ir::Program draft{std::make_unique<ir::Graph>(source.types)};
    draft.foreign = source.foreign;
    draft.format = source.format;
    if (phrases != nullptr) phrases->clear();
    Evaluator(source, sources, draft, spellings, phrases).run(found);
    return draft;
  };
  ir::Program draft = evaluate(diagnostics);
  if (diagnostics.has_errors()) return std::nullopt;
  // It makes the same nodes again, and now knows the meaning of each from the start.
  if (Diagnostics repeated; spellings.has_revised) draft = evaluate(repeated);
  std::optional<ir::Program> linked = link(std::move(draft), diagnostics, phrases);
  if (linked) compute_constants_once(*linked, phrases);
  return linked;
}

}  // namespace lolac::elaborate
