#pragma once

// The interpreter. It evaluates the IR with no pass but tallies, every stream on demand, and runs
// behind the same flags, readers and writers as a compiled monitor.

#include <memory>

#include "analysis/schedule.h"
#include "lola/program.h"

namespace lolac::interpret {

// The arguments must outlive the result.
std::unique_ptr<lola::Program> interpret(ir::Program& program, const analysis::Schedule& schedule,
                                         const Sources& sources);

}  // namespace lolac::interpret
