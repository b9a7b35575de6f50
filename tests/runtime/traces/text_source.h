#pragma once

#include <cstdint>
#include <string>

#include "traces/byte_source.h"

namespace lola::testing {

// Gives out text, named `t`, in pieces of at most `piece` bytes. A live one never ends, and must
// not be waited on.
std::unique_ptr<ByteSource> source_of(std::string text, size_t piece = SIZE_MAX,
                                      bool is_live = false);

}  // namespace lola::testing
