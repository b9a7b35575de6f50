#pragma once

// Joins the accounts of single values into a tree that is short enough to read. A value is expanded
// once, and a stream that rests on its own past becomes a list of the instants that changed it.

#include "explain/account.h"
#include "lola/fault.h"

namespace lolac::explain {

// Why a trigger fired, or did not.
Explanation explain_trigger(const Fact& trigger, const Wording& wording, Limits limits);

Explanation explain_stream(const Fact& fact, const Wording& wording, Limits limits);

// The run must be the one whose `advance` threw the fault.
Explanation explain_fault(Run& run, const lola::Fault& fault, const Wording& wording,
                          Limits limits);

}  // namespace lolac::explain
