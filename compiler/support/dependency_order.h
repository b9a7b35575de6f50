#pragma once

#include <algorithm>
#include <map>
#include <vector>

namespace lolac {

// The strongly connected components of a graph, each after those that it depends on and otherwise
// in the order given. `successors(node)` may name nodes outside the graph, which are ignored.
template <class Node, class Successors>
std::vector<std::vector<Node>> dependency_order(const std::vector<Node>& nodes,
                                                const Successors& successors) {
  constexpr size_t kUnseen = 0;
  constexpr size_t kFinished = SIZE_MAX;

  std::map<Node, size_t> height;  // on the stack, from 1
  for (const Node& node : nodes) height[node] = kUnseen;
  std::vector<Node> stack;
  std::vector<std::vector<Node>> components;

  // Tarjan's algorithm; gives the lowest place on the stack that `node` reaches.
  const auto visit = [&](const auto& visit, const Node& node) -> size_t {
    const auto known = height.find(node);
    if (known == height.end()) return kFinished;
    if (known->second != kUnseen) return known->second;

    stack.push_back(node);
    const size_t own = known->second = stack.size();
    size_t lowest = own;
    for (const Node& next : successors(node)) lowest = std::min(lowest, visit(visit, next));
    if (lowest == own) {
      components.emplace_back(stack.begin() + (own - 1), stack.end());
      stack.erase(stack.begin() + (own - 1), stack.end());
      for (const Node& member : components.back()) height[member] = kFinished;
    }
    return lowest;
  };
  for (const Node& node : nodes) visit(visit, node);
  return components;
}

}  // namespace lolac
