#pragma once

// The source text behind the nodes of the unoptimised IR, for talking to the user about them.

#include <set>
#include <unordered_map>

#include "ir/node.h"

namespace lolac::ir {

// An expression that the user wrote.
struct Phrase {
  Span span;
  bool is_name = false;  // the use of a `let`, `where` or `const`
  auto operator<=>(const Phrase&) const = default;
};

// Equal nodes are one node, so a node may have been written in many places, or in none.
using Phrases = std::unordered_map<NodeId, std::set<Phrase>>;

}  // namespace lolac::ir
