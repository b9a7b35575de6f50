#include "explain/windows.h"

#include <fmt/format.h>

#include <limits>

#include "explain/cause_finder.h"
#include "explain/citations.h"

namespace lolac::explain {
namespace {

constexpr Int kUnbounded = std::numeric_limits<Int>::max();

// Distances from the operator's instant, both included.
struct Range {
  Int nearest = 0;
  Int furthest = 0;
};

const std::optional<ir::Window>& window_of(const Fact& fact) {
  return fact.recording->world().program.streams[fact.stream].window;
}

// Nothing if it is a fault.
std::optional<Value> value_at(Recording& recording, ir::NodeId node, Instant instant) try {
  return recording.evaluate(node, instant);
} catch (const lola::Fault&) {
  return std::nullopt;
}

std::optional<Range> range_of(const Fact& fact) {
  const std::optional<ir::Window>& window = window_of(fact);
  const auto distances =
      window ? value_at(*fact.recording, window->distances, fact.instant) : std::nullopt;
  if (!distances) return std::nullopt;
  const ValueList& ends = distances->as<Record>().fields;
  return ends[0].as<Int>() >= 0 ? std::optional(Range{ends[0].as<Int>(), ends[1].as<Int>()})
                                : std::nullopt;
}

class WindowSearch {
 public:
  WindowSearch(const Fact& root, Range range, Workspace& workspace)
      : root_(root),
        world_(root.recording->world()),
        window_(*window_of(root)),
        range_(range),
        workspace_(workspace) {}

  Causes run() && {
    try {
      if (!has(range_, range_.nearest)) return {{{.remark = "its window is empty"}}};
      out_.push_back({{.remark = "its window is " + extent()}});
      const auto is_test = [&](ir::NodeId node) {
        return world_.graph.kind_of(node) == TypeKind::Bool;
      };
      root_.value()->is<bool>() && std::ranges::all_of(window_.operands, is_test) ? add_verdict()
                                                                                  : add_value();
    } catch (const recording::Forgotten&) {
      out_.push_back({{.remark = "its window reaches further back than --keep"}});
    }
    return std::move(out_);
  }

 private:
  using Operands = std::span<const ir::NodeId>;

  Instant at(Int distance) const {
    return window_.is_future ? root_.instant + distance : root_.instant - distance;
  }

  bool has(Range range, Int distance) const {
    if (distance > range.furthest) return false;
    if (!window_.is_future) return distance < root_.instant;
    return distance <= kUnbounded - root_.instant && root_.recording->reaches(at(distance));
  }

  std::string extent() const {
    const std::string near = name_of_instant(*root_.recording, at(range_.nearest));
    if (range_.furthest == kUnbounded)
      return window_.is_future ? "from " + near + " to the end" : "from the start to " + near;
    Int last = range_.nearest;
    while (has(range_, last + 1)) ++last;
    std::string far = name_of_instant(*root_.recording, at(last));
    if (last == range_.nearest) return far;
    return window_.is_future ? fmt::format("from {} to {}", near, far)
                             : fmt::format("from {} to {}", far, near);
  }

  // The nearest distance at which an operand holds.
  std::optional<Int> search(ir::NodeId operand, Range range) const {
    for (Int distance = range.nearest; has(range, distance); ++distance) {
      const std::optional<Value> value = value_at(*root_.recording, operand, at(distance));
      if (value && value->as<bool>()) return distance;
    }
    return std::nullopt;
  }

  // The last operand is searched for in the window, and each other one on the way there.
  void add_verdict() {
    const Operands operands = window_.operands;
    const std::optional<Int> found = search(operands.back(), range_);
    add_each(operands.last(1), found ? Range{*found, *found} : range_);
    if (!found) return;
    for (const ir::NodeId& breach : operands.first(operands.size() - 1)) {
      const Range way{0, *found - 1};
      const std::optional<Int> broken = search(breach, way);
      add_each({&breach, 1}, broken ? Range{*broken, *broken} : way);
    }
  }

  // The result may have been picked from among the operands' values, as a maximum is.
  void add_value() {
    const Operands operands = window_.operands;
    if (!add_source(operands, range_) &&
        !add_source(operands.first(operands.size() - 1), {0, range_.nearest - 1}))
      add_each(operands, range_);
  }

  bool add_source(Operands operands, Range range) {
    const TypeId type = world_.program.streams[root_.stream].type;
    const Value result = *root_.value();
    for (Int distance = range.nearest; !operands.empty() && has(range, distance); ++distance) {
      for (const ir::NodeId& operand : operands) {
        if (world_.graph.type_of(operand) != type) continue;
        const std::optional<Value> value = value_at(*root_.recording, operand, at(distance));
        if (!value || !recording::is_same(*value, result)) continue;
        add_each({&operand, 1}, {distance, distance});
        return true;
      }
    }
    return false;
  }

  void add_each(Operands operands, Range range) {
    size_t count = 0;
    for (Int distance = range.nearest; has(range, distance); ++distance) {
      if (count++ == workspace_.limits.width)
        return out_.push_back({{.remark = "… and other instants (--width)"}});
      CauseFinder finder({root_.recording, root_.stream, at(distance)}, workspace_);
      for (const ir::NodeId operand : operands) {
        for (Cause& cause : finder.of_operand(operand)) {
          if (!cause.fact) cause.moment = Moment{root_.recording, at(distance)};
          out_.push_back(std::move(cause));
        }
      }
    }
  }

  Fact root_;
  const interpret::World& world_;
  const ir::Window& window_;
  Range range_;
  Workspace& workspace_;
  Causes out_;
};

}  // namespace

bool declares_operands(const Fact& fact) {
  const std::optional<ir::Window>& window = window_of(fact);
  return window && !window->operands.empty();
}

std::optional<Causes> causes_in_window(const Fact& fact, Workspace& workspace) {
  if (!declares_operands(fact) || !fact.value()) return std::nullopt;
  const std::optional<Range> range = range_of(fact);
  return range ? std::optional(WindowSearch(fact, *range, workspace).run()) : std::nullopt;
}

std::optional<Instant> start_of_window(const Fact& fact) {
  const std::optional<Range> range = range_of(fact);
  if (!range || window_of(fact)->is_future) return std::nullopt;
  return fact.instant - std::clamp<Int>(range->furthest, -1, fact.instant);
}

}  // namespace lolac::explain
