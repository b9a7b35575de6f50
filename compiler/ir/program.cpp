#include "ir/program.h"

#include <algorithm>

#include "support/overloaded.h"

namespace lolac::ir {
namespace {

template <class StreamType, class Visit>
void for_each_root(StreamType& stream, Visit visit) {
  std::visit(Overloaded{
                 [&](AnyOf<Equation> auto& equation) {
                   visit(equation.body);
                   if (equation.rebuild) visit(*equation.rebuild);
                 },
                 [&](AnyOf<Over> auto& over) {
                   visit(over.parameters);
                   for (auto* clause : {&over.keys, &over.note, &over.filter, &over.past}) {
                     if (*clause) visit(**clause);
                   }
                 },
                 [](AnyOf<InputId, Log> auto&) {},
             },
             stream.definition);
}

}  // namespace

std::string Stream::title() const {
  std::string title = name;
  for (const std::string& argument : arguments) title += "<" + argument + ">";
  return title;
}

std::vector<NodeId> Stream::roots() const {
  std::vector<NodeId> roots;
  for_each_root(*this, [&](NodeId root) { roots.push_back(root); });
  return roots;
}

void Stream::rewrite_roots(const std::function<NodeId(NodeId)>& rewrite) {
  for_each_root(*this, [&](NodeId& root) { root = rewrite(root); });
}

bool Program::may_be_absent(InputId input) const {
  return std::ranges::any_of(machines, [&](const Machine& machine) {
    return std::ranges::count(machine.recalled_inputs, input) > 0;
  });
}

std::vector<NodeId> Program::roots(const Machine& machine) const {
  std::vector<NodeId> all;
  for (const StreamId stream : machine.streams) {
    std::ranges::copy(streams[stream].roots(), std::back_inserter(all));
  }
  return all;
}

}  // namespace lolac::ir
