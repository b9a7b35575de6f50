#pragma once

// How a program recognises and reads its saved state, in each version of the format.

#include "driver/pipeline.h"

namespace lolac::driver {

// The user's files, without their comments, layout and order.
std::string user_text(const syntax::Modules& modules, const Sources& sources);

ir::StateFormat current_state_format(const std::string& user_text, const ScheduledProgram& plain);

// Format 1 does not say how it is laid out. That followed from the first release's standard
// library, so `first` must have been compiled with that one.
ir::StateFormat format_1(const std::string& user_text, const ScheduledProgram& first);

// Lets `format` read what was saved as `saved`, if only the names of their streams differ.
void adopt_fingerprint(const ir::StateFormat& saved, ir::StateFormat& format);

// Saved events and their digests have their fields in the order that the first release gave them.
void order_fields_as(const ir::Program& first, ir::Program& program);

}  // namespace lolac::driver
