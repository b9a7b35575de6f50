#pragma once

#include <string>
#include <vector>

#include "traces/event_reader.h"
#include "traces/model.h"
#include "traces/text_source.h"

namespace lola::testing {

using Lines = std::vector<std::string>;

// Each event that is at hand, and then the error if there is one.
Lines drain(EventReader& reader, const Inputs& inputs);

// The same for a whole trace named `t`. It must make no difference how the text is cut into pieces.
Lines read_all(const std::string& text, const Inputs& inputs, const ReadOptions& options = {});

}  // namespace lola::testing
