#pragma once

// Partial evaluation: from the typed AST to the IR. Static parameters, higher-order functions,
// polymorphism and records of functions all end here.
//
//   define Int hits <Rule r> = hits r [-1|0] + (if test r x then 1 else 0)
//   output [Int] counts = [hits r | r <- [Rule "even" even, Rule "big" (> 6)]]
//
// becomes
//
//   eager hits<"even"> = hits<"even">[-1|0] + (if (mod x 2) == 0 then 1 else 0)
//   eager hits<"big"> = hits<"big">[-1|0] + (if x > 6 then 1 else 0)
//   eager counts = [hits<"even">, hits<"big">]

#include "ir/phrases.h"
#include "ir/program.h"
#include "support/diagnostics.h"
#include "types/program.h"

namespace lolac::elaborate {

// Gives nothing if it reports an error. Fills in `phrases`, unless that is null.
std::optional<ir::Program> elaborate(const typed::Program& source, const Sources& sources,
                                     Diagnostics& diagnostics, ir::Phrases* phrases = nullptr);

}  // namespace lolac::elaborate
