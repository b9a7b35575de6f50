#include "explain/windows.h"

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <limits>

#include "explain/accountant.h"
#include "explain/citations.h"

namespace lolac::explain {
namespace {

using ir::StreamId;

constexpr Int kUnbounded = std::numeric_limits<Int>::max();

struct Operator {
  std::string_view name;
  Int direction;
  bool is_binary = false;
};
constexpr std::array<Operator, 6> kOperators = {{
    {"onceIn", -1},
    {"historicallyIn", -1},
    {"sinceIn", -1, true},
    {"eventuallyIn", 1},
    {"alwaysIn", 1},
    {"untilIn", 1, true},
}};

// The libraries' streams that take in an operand at their own instant, and those that slice it.
constexpr std::array<std::string_view, 5> kIntakes = {"_latest", "_earliest", "_offered",
                                                      "_wholePast", "_wholeFuture"};
constexpr std::array<std::string_view, 2> kSlicers = {"_ahead", "_thisBlock"};

// Distances from the operator's instant, both included.
struct Range {
  Int nearest = 0;
  Int furthest = 0;
};

// From "(a,b)".
std::optional<Range> range_of(std::string_view text) {
  const size_t comma = text.find(',');
  if (!text.starts_with('(') || !text.ends_with(')') || comma == std::string_view::npos)
    return std::nullopt;
  const auto read = [&](size_t from, Int& bound) {
    const char* begin = text.data() + text.find_first_not_of(' ', from);
    return std::from_chars(begin, text.data() + text.size(), bound).ec == std::errc();
  };
  Range range;
  if (!read(1, range.nearest) || !read(comma + 1, range.furthest)) return std::nullopt;
  return range;
}

// Offers each stream that `root` reads, from left to right, and whether the library slices it.
// Goes on into those that `take` declines, unless the user has a name for them.
template <class Take>
void walk_hidden(const Fact& root, const Wording& wording, Take take) {
  const ir::Program& program = root.run->setup().program;
  std::set<ir::NodeId> seen;
  const auto enter = [&](const auto& self, StreamId reader, ir::NodeId id) -> void {
    if (!seen.insert(id).second) return;
    const ir::Node& node = (*program.graph)[id];
    for (const ir::NodeId operand : node.operands) self(self, reader, operand);
    const auto* read = node.as<ir::Read>();
    const auto* slice = node.as<ir::Slice>();
    if (read == nullptr && slice == nullptr) return;
    const StreamId stream = read != nullptr ? read->stream : slice->stream;
    const bool is_sliced =
        slice != nullptr && std::ranges::count(kSlicers, program.streams[reader].name) > 0;
    if (take(stream, is_sliced) || !wording.title(stream).empty()) return;
    if (const auto* equation = program.streams[stream].as<ir::Equation>())
      self(self, stream, equation->body);
  };
  if (const auto* equation = program.streams[root.stream].as<ir::Equation>())
    enter(enter, root.stream, equation->body);
}

// A slice of one instant is a plain list of the operand, so the slicer takes that in itself.
bool slices_one(const ir::Stream& stream) {
  return std::ranges::count(kSlicers, stream.name) > 0 &&
         stream.arguments[stream.arguments.size() - 2] == "1";
}

// Where an operand can be seen.
struct Intake {
  StreamId stream;
  bool is_operand;  // it is the operand itself, and not something built on it
};

class Temporal {
 public:
  Temporal(const Fact& root, const Operator& op, Range window, Casebook& casebook)
      : root_(root),
        program_(root.run->setup().program),
        op_(op),
        window_(window),
        casebook_(casebook) {}

  std::optional<Causes> run() && {
    std::vector<Intake> intakes;
    walk_hidden(root_, casebook_.wording, [&](StreamId stream, bool is_sliced) {
      const ir::Stream& read = program_.streams[stream];
      const bool is_intake =
          is_sliced || (casebook_.wording.is_standard(stream) &&
                        (std::ranges::count(kIntakes, read.name) > 0 || slices_one(read)));
      if (is_intake) intakes.push_back({stream, is_sliced});
      return is_intake;
    });
    if (intakes.empty() && window_.nearest <= window_.furthest) return std::nullopt;
    try {
      if (!has(window_, window_.nearest)) return Causes{{{.remark = "its window is empty"}}};
      out_.push_back({{.remark = "its window is " + extent()}});
      if (root_.value()->is<bool>()) {
        add_verdict(intakes.front(), intakes.back());
      } else {
        add_margin(op_.is_binary ? intakes.back() : intakes.front());
      }
    } catch (const recording::Forgotten&) {
      out_.push_back({{.remark = "its window reaches further back than --keep"}});
    }
    return std::move(out_);
  }

 private:
  Instant at(Int distance) const { return root_.instant + op_.direction * distance; }

  bool has(Range range, Int distance) const {
    if (distance > range.furthest) return false;
    if (op_.direction < 0) return distance < root_.instant;
    return distance <= kUnbounded - root_.instant && root_.run->reaches(at(distance));
  }

  std::string extent() const {
    const std::string near = name_of_instant(*root_.run, at(window_.nearest));
    if (window_.furthest == kUnbounded)
      return op_.direction < 0 ? "from the start to " + near : "from " + near + " to the end";
    Int last = window_.nearest;
    while (has(window_, last + 1)) ++last;
    std::string far = name_of_instant(*root_.run, at(last));
    if (last == window_.nearest) return far;
    return op_.direction < 0 ? fmt::format("from {} to {}", far, near)
                             : fmt::format("from {} to {}", near, far);
  }

  // MTL searches for the nearest instant at which an operand, or its negation, holds.
  std::optional<Int> search(Intake intake, Range range) const {
    for (Int distance = range.nearest; has(range, distance); ++distance) {
      std::optional<Value> value = Fact{root_.run, intake.stream, at(distance)}.value();
      if (value && value->is<ValueList>()) value = Value(value->as<ValueList>()[0]);
      if (value && (value->is<bool>() ? value->as<bool>() : value->as<Int>() == at(distance)))
        return distance;
    }
    return std::nullopt;
  }

  // `breach` is the negation of what must hold on the way to `goal`, in `sinceIn` and `untilIn`.
  void add_verdict(Intake goal, Intake breach) {
    const std::optional<Int> found = search(goal, window_);
    if (!found) return add_each(goal, window_);
    add_each(goal, {*found, *found});
    if (!op_.is_binary) return;
    const Range way{0, *found - 1};
    const std::optional<Int> broken = search(breach, way);
    add_each(breach, broken ? Range{*broken, *broken} : way);
  }

  // STL's result is one of its operands' values.
  void add_margin(Intake intake) {
    const Range way{0, op_.is_binary ? window_.nearest - 1 : -1};
    if (!add_source(intake, window_) && !add_source(intake, way)) add_each(intake, window_);
  }

  bool add_source(Intake intake, Range range) {
    const TypeId type = program_.streams[root_.stream].type;
    const Value result = *root_.value();
    const std::string shown = casebook_.wording.show(type, result);
    for (Int distance = range.nearest; has(range, distance); ++distance) {
      for (Cause& cause : operands_at(intake, at(distance))) {
        const std::optional<Value> value = cause.fact ? cause.fact->value() : std::nullopt;
        const bool is_source = value ? program_.streams[cause.fact->stream].type == type &&
                                           recording::is_same(*value, result)
                                     : cause.step.value == shown;
        if (!is_source) continue;
        out_.push_back(std::move(cause));
        return true;
      }
    }
    return false;
  }

  void add_each(Intake intake, Range range) {
    size_t count = 0;
    for (Int distance = range.nearest; has(range, distance); ++distance) {
      if (count++ == casebook_.limits.width)
        return out_.push_back({{.remark = "… and other instants (--width)"}});
      std::ranges::move(operands_at(intake, at(distance)), std::back_inserter(out_));
    }
  }

  // The part of an intake's equation that is its operand, or else all of it.
  ir::NodeId operand_in(const ir::Stream& intake) const {
    const ir::Graph& graph = *program_.graph;
    ir::NodeId id = intake.as<ir::Equation>()->body;
    const ir::Node& body = graph[id];
    if (body.calls(Op::Append)) return body.operands.back();
    if (body.as<ir::If>() == nullptr) return id;
    if (!slices_one(intake)) return root_.value()->is<bool>() ? body.operands.front() : id;
    id = body.operands[1];
    while (graph[id].as<ir::Call>() != nullptr) id = graph[id].operands.back();
    return id;
  }

  Causes operands_at(Intake intake, Instant instant) const {
    const Fact fact{root_.run, intake.stream, instant};
    const ir::Stream& stream = program_.streams[intake.stream];
    const std::string title = casebook_.wording.title(intake.stream);
    const auto* equation = stream.as<ir::Equation>();
    if (equation == nullptr || (intake.is_operand && !title.empty())) return {{{title}, fact}};

    const ir::NodeId operand = intake.is_operand ? equation->body : operand_in(stream);
    Causes causes = Accountant(fact, casebook_).of_operand(operand);
    std::erase_if(causes, [&](const Cause& cause) {
      return !intake.is_operand && cause.fact && cause.fact->stream == intake.stream;
    });
    for (Cause& cause : causes) {
      if (!cause.fact) cause.moment = Moment{root_.run, instant};
    }
    return causes;
  }

  Fact root_;
  const ir::Program& program_;
  Operator op_;
  Range window_;
  Casebook& casebook_;
  Causes out_;
};

}  // namespace

std::optional<Causes> temporal_causes(const Fact& fact, Casebook& casebook) {
  const ir::Stream& stream = fact.run->setup().program.streams[fact.stream];
  const auto* op = std::ranges::find(kOperators, stream.name, &Operator::name);
  if (op == kOperators.end() || stream.arguments.empty() || !fact.value()) return std::nullopt;
  const std::optional<Range> window = range_of(stream.arguments.front());
  return window ? Temporal(fact, *op, *window, casebook).run() : std::nullopt;
}

std::optional<Instant> start_of_window(const Fact& fact, const Wording& wording) {
  const ir::Program& program = fact.run->setup().program;
  const std::vector<std::string>& arguments = program.streams[fact.stream].arguments;
  if (arguments.empty() || !wording.is_standard(fact.stream)) return std::nullopt;
  std::optional<Value> size;
  walk_hidden(fact, wording, [&](StreamId id, bool) {
    const ir::Stream& stream = program.streams[id];
    if (id != fact.stream && stream.name == "sizeIn" && wording.is_standard(id) &&
        stream.arguments.front() == arguments.front())
      size = Fact{fact.run, id, fact.instant}.value();
    return size.has_value();
  });
  return size ? std::optional(fact.instant - size->as<Int>() + 1) : std::nullopt;
}

}  // namespace lolac::explain
