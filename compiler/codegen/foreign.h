#pragma once

// The C++ that calls the user's. Each foreign function gets a wrapper, which is declared before the
// machines and defined after them, so that the user's macros never reach the monitor's code.

#include "codegen/host_types.h"
#include "support/foreign.h"

namespace lolac::codegen {

std::string wrapper_name(const ForeignInterface& foreign, ForeignId id);

// Also notes the types that the wrappers need, in `host`.
Lines wrapper_declarations(const ForeignInterface& foreign, CppTypes& types, HostTypes& host);

// The user's headers, then the wrappers, for the end of the file.
Lines wrapper_definitions(const ForeignInterface& foreign, CppTypes& types);

// A probe is a translation unit that is compiled only to see what the C++ compiler objects to.
// Each of its checks has a file name of its own, which an objection mentions.
enum class Check { Name, Arguments, Result, Call, Signature };
std::string probe_file(Check check, ForeignId id);

// One that has only the first `count` headers, and one that has every function too. With `reveals`,
// that one always fails: for each function, on an incomplete lola::host::Reveal<its C++ type>.
std::string header_probe(const ForeignInterface& foreign, size_t count);
std::string function_probe(const ForeignInterface& foreign, TypeTable& table, bool reveals);

// A C++ declaration that fits the function, with those of its data types, on one line.
std::string fitting_declaration(const ForeignFunction& function, TypeTable& table);

}  // namespace lolac::codegen
