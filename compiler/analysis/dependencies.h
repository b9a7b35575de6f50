#pragma once

#include <iosfwd>
#include <unordered_map>

#include "ir/program.h"

namespace lolac::analysis {

// One stream's reading of another. A slice is two accesses, one for each end.
struct Access {
  ir::StreamId from;
  ir::StreamId to;
  Int offset;
  Span span;
  bool is_open_ended = false;  // the far end of a slice whose length is not static
};

// The accesses among the streams of one machine.
class Dependencies {
 public:
  Dependencies(const ir::Program& program, const ir::Machine& machine);

  const std::vector<Access>& of(ir::StreamId stream) const { return accesses_.at(stream); }

  // The strongly connected components, each after those that it reads.
  std::vector<std::vector<ir::StreamId>> components() const;

 private:
  const ir::Machine& machine_;
  std::unordered_map<ir::StreamId, std::vector<Access>> accesses_;
};

// The dependencies of every machine, in Graphviz's language.
void print_graph(const ir::Program& program, std::ostream& out);

}  // namespace lolac::analysis
