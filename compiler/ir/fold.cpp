#include "ir/fold.h"

#include "ir/evaluation.h"
#include "lola/fault.h"

namespace lolac::ir {
namespace {

// Larger values are left for run time.
constexpr size_t kLargestFolded = 200'000;

size_t bulk_of(const Value& value) {
  return value.is<String>() ? value.as<String>().view().size() : count_of(value);
}

bool is_long_range(std::span<const Value> bounds) {
  const auto number = [](const Value& value) {
    return value.is<Int>() ? static_cast<double>(value.as<Int>()) : value.as<double>();
  };
  const double step = bounds.size() == 3 ? number(bounds[1]) - number(bounds[0]) : 1;
  return !((number(bounds.back()) - number(bounds[0])) / step < kLargestFolded);
}

struct Abandoned {};

class Folding final : public Evaluation {
 public:
  Folding(Graph& graph, lola::Context& context, size_t& effort)
      : Evaluation(graph, context), effort_(effort) {}

 private:
  Value observe(NodeId /*id*/, Frame& /*frame*/) override { throw Abandoned{}; }
  lola::Site site(NodeId /*id*/) override { return nullptr; }
  void note_call() override { spend(1); }

  Value invoke(const Builtin& builtin, const Invocation& invocation) override {
    std::optional<Value> result = fold(builtin, invocation);
    if (!result) throw Abandoned{};
    if (builtin.cost == Cost::Linear || builtin.op == Op::Range) {
      spend(std::max(bulk_of(invocation.arguments.back()), bulk_of(*result)) / kElementsPerTurn);
    }
    return std::move(*result);
  }

  void spend(size_t amount) {
    if (amount > effort_) throw Abandoned{};
    effort_ -= amount;
  }

  // That a built-in gets through in the time of one turn.
  static constexpr size_t kElementsPerTurn = 32;

  size_t& effort_;
};

}  // namespace

std::optional<Value> fold(Graph& graph, NodeId node, size_t& effort) {
  const Facts& facts = graph.facts(node);
  if (!facts.is_closed() || facts.reads_trace || facts.reads_parameter ||
      graph.kind_of(node) == TypeKind::Trace) {
    return std::nullopt;
  }
  lola::Context context({});
  try {
    return Folding(graph, context, effort).run(node);
  } catch (const Abandoned&) {
    return std::nullopt;
  } catch (const lola::Fault&) {
    return std::nullopt;
  }
}

std::optional<Value> fold(const Builtin& builtin, const Invocation& invocation) {
  if (builtin.op == Op::Range && is_long_range(invocation.arguments)) return std::nullopt;
  try {
    Value result = builtin.evaluate(invocation);
    return bulk_of(result) <= kLargestFolded ? std::optional(std::move(result)) : std::nullopt;
  } catch (const lola::Fault&) {
    return std::nullopt;
  }
}

}  // namespace lolac::ir
