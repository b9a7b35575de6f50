#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "flow.h"

namespace lola::nfdump {

// Conditions that a flow must all meet. None of the user's text reaches nfdump, whose filters would
// look a stray word up in the DNS: they are built from parsed numbers and addresses.
class Filter {
 public:
  // Reads `any`, or terms such as `proto=17,dport=0`. Throws std::invalid_argument.
  explicit Filter(std::string_view text);

  bool matches(const Flow& flow) const;

  // In nfdump's syntax. It passes every flow that matches, and a few more where nfdump cannot tell,
  // as with the ECN flags.
  std::string expression() const;

  struct Term {
    std::function<bool(const Flow&)> test;
    std::string expression;
  };

 private:
  std::vector<Term> terms_;
};

// An nfdump filter for the flows that any of `filters` matches; for all flows if there are none.
std::string expression_for_any(std::span<const Filter> filters);

}  // namespace lola::nfdump
