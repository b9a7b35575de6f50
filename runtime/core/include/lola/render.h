#pragma once

#include <string>
#include <string_view>

#include "lola/shape.h"

namespace lola {

// A value as Haskell's derived `show` prints it.
std::string show_value(const Shape& shape, const void* value);

// Text from a trace or an adapter made safe for one line of a terminal: control characters, line
// breaks and invalid UTF-8 are escaped.
std::string printable(std::string_view text);

}  // namespace lola
