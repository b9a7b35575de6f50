#pragma once

// Joins the derivations of single values into a tree that is short enough to read. A value is
// expanded once, and a stream that rests on its own past becomes a list of the instants that
// changed it.

#include "explain/causes.h"
#include "lola/fault.h"

namespace lolac::explain {

// Why a trigger fired, or did not.
Explanation explain_trigger(const Fact& trigger, const Wording& wording, Limits limits);

Explanation explain_stream(const Fact& fact, const Wording& wording, Limits limits);

// The recording must be that of the machine which had the fault.
Explanation explain_fault(Recording& recording, const lola::Fault& fault, const Wording& wording,
                          Limits limits);

}  // namespace lolac::explain
