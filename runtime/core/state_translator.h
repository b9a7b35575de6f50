#pragma once

#include <map>

#include "core/state_layout.h"
#include "lola/archive.h"

namespace lola {

// Rewrites a saved machine from the layout that it was saved in to the one that its reader has.
// Streams are matched by meaning, and what the reader has no use for is dropped.
class StateTranslator {
 public:
  // Throws BadState if they have different versions of an operator.
  StateTranslator(StateLayout saved, StateLayout wanted);

  // Takes the machine off the front of `bytes`. Throws BadState if it lacks what the reader needs.
  std::string translate(Archive::Root root, std::string_view& bytes, bool omits_history) const;

 private:
  class Translation;
  using MachinePair = std::pair<const StateLayout::Machine*, const StateLayout::Machine*>;
  using Matches = std::vector<const StateLayout::Stream*>;

  // For each saved stream, the wanted one that it stands for, or null.
  const Matches& matches(const StateLayout::Machine& saved,
                         const StateLayout::Machine& wanted) const;

  StateLayout saved_;
  StateLayout wanted_;
  mutable std::map<MachinePair, Matches> matches_;
};

}  // namespace lola
