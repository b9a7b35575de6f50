#pragma once

#include <cstddef>
#include <cstdint>

namespace lola {

using Int = int64_t;

// A position in a trace. The first event is at instant 1.
using Instant = int64_t;

// Which constructor a value of a sum type was built with.
using Tag = uint16_t;

// Where in the specification something is written: "file:line:column".
using Site = const char*;

}  // namespace lola
