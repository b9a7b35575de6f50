#include "interpret/tally.h"

#include "lola/map.h"
#include "lola/tally.h"

namespace lolac::interpret {
namespace {

template <class Container, class Aggregate, class Share>
class TallyOf final : public Tally {
 public:
  Value update(const ValueList& operands, const Contribution& contribution) override {
    const auto share_of = [&](const auto&... entry) -> lola::Maybe<Share> {
      const Record share = contribution(std::array{entry...}).template as<Record>();
      if (share.tag == 0) return {};
      if constexpr (std::is_same_v<Share, Value>) {
        return lola::just(share.fields[0]);
      } else {
        return lola::just(share.fields[0].as<Share>());
      }
    };
    const auto ask = [&](const auto&... query) {
      const auto result =
          tally_.update(operands[0].as<Container>(), share_of, operands[2], query...);
      return result ? Value::just(result.value) : Value::nothing();
    };
    if constexpr (std::is_same_v<Aggregate, lola::Occurrences<Value>>) {
      return ask(operands[3]);
    } else {
      return ask();
    }
  }

 private:
  lola::Tally<Aggregate, Container, Value> tally_;
};

template <class Container, bool IsGreatest>
std::unique_ptr<Tally> make_extreme(bool is_of_doubles) {
  if (is_of_doubles) {
    return std::make_unique<TallyOf<Container, lola::Extreme<double, IsGreatest>, double>>();
  }
  return std::make_unique<TallyOf<Container, lola::Extreme<Value, IsGreatest>, Value>>();
}

template <class Container>
std::unique_ptr<Tally> make_for(ir::Tally::Kind kind, bool is_of_doubles) {
  switch (kind) {
    case ir::Tally::Kind::Count:
      return std::make_unique<TallyOf<Container, lola::Counter, Value>>();
    case ir::Tally::Kind::Holds:
      return std::make_unique<TallyOf<Container, lola::Occurrences<Value>, Value>>();
    case ir::Tally::Kind::Sum:
      return std::make_unique<TallyOf<Container, lola::IntSum, Int>>();
    case ir::Tally::Kind::Maximum:
      return make_extreme<Container, true>(is_of_doubles);
    case ir::Tally::Kind::Minimum:
      break;
  }
  return make_extreme<Container, false>(is_of_doubles);
}

}  // namespace

std::unique_ptr<Tally> Tally::make(const ir::Graph& graph, const ir::Node& node) {
  const ir::Tally::Kind kind = node.as<ir::Tally>()->kind;
  const TypeId result = graph.types[node.type].arguments[0];
  const bool is_of_doubles = graph.types[result].kind == TypeKind::Double;
  return graph.kind_of(node.operands[0]) == TypeKind::List
             ? make_for<ValueList>(kind, is_of_doubles)
             : make_for<ValueMap>(kind, is_of_doubles);
}

}  // namespace lolac::interpret
