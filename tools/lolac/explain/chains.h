#pragma once

// Streams that rest on their own values at other instants.

#include <set>
#include <span>

#include "explain/causes.h"

namespace lolac::explain {

bool is_same_fact(const Fact& a, const Fact& b);

// Where a value came about, as opposed to being carried along.
struct Change {
  Fact fact;
  Derivation derivation;
  std::optional<Fact> link;  // the stream's other value that it was built on
};

class Chains {
 public:
  Chains(const ir::Program& program, Workspace& workspace);

  // The way to a link may lead through other streams, but not through those of `open`. May throw
  // recording::Forgotten, leaving `fact` at the furthest instant known to have the value.
  Change change_behind(Fact& fact, std::span<const Fact> open);

 private:
  std::optional<Fact> link_of(const Fact& fact, const Causes& causes, std::span<const Fact> open);
  const std::set<ir::StreamId>& dependants_of(ir::StreamId stream);

  const ir::Program& program_;
  Workspace& workspace_;
  std::map<ir::StreamId, std::vector<ir::StreamId>> readers_;
  std::map<ir::StreamId, std::set<ir::StreamId>> dependants_;
};

}  // namespace lolac::explain
