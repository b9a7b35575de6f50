#pragma once

#include "driver/pipeline.h"

namespace lolac::driver {

// Tells whether saved state is this program's. It follows what the user's files declare and what a
// checkpoint holds, but not comments, layout, paths, the order of definitions or the optimiser.
std::string fingerprint(const syntax::Modules& modules, const Sources& sources,
                        const ScheduledProgram& scheduled);

}  // namespace lolac::driver
