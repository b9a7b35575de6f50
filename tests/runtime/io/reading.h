#pragma once

#include <string>
#include <vector>

#include "io/event_reader.h"
#include "io/model.h"

namespace lola::testing {

using Lines = std::vector<std::string>;

// Gives out text in pieces of at most `piece` bytes. A live one never ends, and must not be waited
// on.
std::unique_ptr<ByteSource> source_of(std::string text, size_t piece = SIZE_MAX,
                                      bool is_live = false);

// Each event that is at hand, and then the error if there is one.
Lines drain(EventReader& reader, const Inputs& inputs);

// The same for a whole trace named `t`. It must make no difference how the text is cut into pieces.
Lines read_all(const std::string& text, const Inputs& inputs, const ReadOptions& options = {});

}  // namespace lola::testing
