#pragma once

// An explanation as plain text in a tree, for a terminal or a page. No text in it has control
// characters.

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace lolac::explain {

// An event, as the user can find it.
struct Citation {
  std::string place;  // "trace.csv:7", or "event 2 of ./adapter"
  std::string text;   // the fields that were read, until the line itself has been fetched
  std::string file;   // as it is opened; empty if the event is not on a line of the trace
  uint64_t line = 0;
  int64_t instant = 0;
  bool is_quoted = false;  // by some step
};

// One line: `hot` is `True` at instant 2 ← `celsius > 90`. Any part may be empty.
struct Step {
  std::string subject;
  std::string verb;
  std::string value;
  std::string remark;
  std::string formula;
  std::optional<size_t> citation;
  bool quotes = false;  // it shows the citation's text, and not only its place
  std::vector<Step> causes;
};

struct Explanation {
  std::string headline;
  std::string place;  // in the specification
  std::vector<Step> steps;
  std::vector<Citation> citations;
};

inline constexpr size_t kLongestMessage = 1000;

struct Limits {
  size_t depth = 8;  // streams, each beneath the last
  size_t width = 4;  // changes, keys or events in one list
};

}  // namespace lolac::explain
