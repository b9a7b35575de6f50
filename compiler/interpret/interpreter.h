#pragma once

// The reference interpreter. It evaluates unoptimised IR by the definitions, every stream on
// demand, and runs behind the same flags, readers and writers as a compiled monitor.

#include <memory>

#include "analysis/schedule.h"
#include "lola/program.h"

namespace lolac::interpret {

// The arguments must outlive the result.
std::unique_ptr<lola::Program> interpret(const ir::Program& program,
                                         const analysis::Schedule& schedule,
                                         const Sources& sources);

}  // namespace lolac::interpret
