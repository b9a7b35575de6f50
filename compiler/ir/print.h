#pragma once

#include <iosfwd>

#include "ir/program.h"

namespace lolac::ir {

// Prints the IR so that it reads like source. A node used twice in a stream gets a name, %n.
void print(const Program& program, std::ostream& out);

// One expression on one line, cut short after about `width` characters.
std::string abbreviate(const Program& program, NodeId node, size_t width);

}  // namespace lolac::ir
