#include "analysis/cycles.h"

#include <algorithm>

namespace lolac::analysis {
namespace {

// The longest walk found so far that starts at a stream.
struct Walk {
  __int128 length = 0;
  const Access* first = nullptr;
};
using Walks = std::unordered_map<ir::StreamId, Walk>;

std::optional<Cycle> cycle_among(const Walks& walks, std::span<const ir::StreamId> component) {
  std::unordered_map<ir::StreamId, ir::StreamId> reached_from;
  for (const ir::StreamId start : component) {
    ir::StreamId at = start;
    while (walks.at(at).first != nullptr && reached_from.try_emplace(at, start).second) {
      at = walks.at(at).first->to;
    }
    if (walks.at(at).first == nullptr || reached_from[at] != start) continue;
    Cycle cycle{*walks.at(at).first};
    while (cycle.back().to != at) cycle.push_back(*walks.at(cycle.back().to).first);
    return cycle;
  }
  return std::nullopt;
}

}  // namespace

// Bellman-Ford for longest walks, which go round a positive cycle if there is one. Each access gets
// a bonus too small to outweigh one instant, and that makes the cycles of total zero positive.
std::optional<Cycle> find_cycle(const Dependencies& dependencies,
                                std::span<const ir::StreamId> component, Direction direction) {
  const auto scale =
      static_cast<__int128>(component.size() + 1) * (direction == Direction::Future ? 1 : -1);
  Walks walks;
  for (const ir::StreamId stream : component) walks[stream];
  for (bool has_grown = true; std::exchange(has_grown, false);) {
    for (size_t i = component.size(); i-- > 0;) {
      for (const Access& access : dependencies.of(component[i])) {
        const auto rest = walks.find(access.to);
        if (rest == walks.end()) continue;
        const __int128 length = access.offset * scale + 1 + rest->second.length;
        if (length <= walks[access.from].length) continue;
        walks[access.from] = {length, &access};
        has_grown = true;
      }
    }
    if (std::optional<Cycle> cycle = cycle_among(walks, component)) return cycle;
  }
  return std::nullopt;
}

Int total_offset(const Cycle& cycle) {
  Int total = 0;
  for (const Access& access : cycle) total += access.offset;
  return total;
}

}  // namespace lolac::analysis
