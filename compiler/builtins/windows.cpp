// What the libraries Window and Stats rest on.

#include "builtins/sections.h"
#include "lola/clock_watch.h"
#include "lola/exact.h"

namespace lolac {
namespace {

template <class Memo>
Value with_memo(In call, auto use) {
  std::shared_ptr<void> passing;
  std::shared_ptr<void>& memo = call.memo != nullptr ? *call.memo : passing;
  if (memo == nullptr) memo = std::make_shared<Memo>();
  return use(*static_cast<Memo*>(memo.get()));
}

template <lola::Statistic Kind>
Builtin statistic(std::string_view name, std::string_view memo,
                  std::string_view type = "(a -> Double) -> [a] -> Double") {
  const auto evaluate = [](In call) {
    const auto number = [&](const Value& element) {
      return call.apply(0, {&element, 1}).template as<double>();
    };
    return with_memo<lola::Sliding<Kind, ValueList>>(
        call, [&](auto& sliding) { return sliding.of(number, call[1].template as<ValueList>()); });
  };
  return {
      .name = name, .type = type, .cpp = "%memo.of(%0, %1)", .evaluate = evaluate, .memo = memo};
}

Value advances(In call) {
  lola::Context silent({});
  return with_memo<lola::ClockWatch>(call, [&](lola::ClockWatch& watch) {
    return watch.advances(call.context != nullptr ? *call.context : silent, call[0].as<double>(),
                          call[1].as<double>());
  });
}

}  // namespace

std::span<const Builtin> window_builtins() {
  using enum lola::Statistic;
  static const Builtin kTable[] = {
      {"primIsDouble", "Num a => a -> Bool", "std::is_floating_point<decltype(+%0)>()",
       [](In call) -> Value { return call[0].is<double>(); }},
      // Only for where `a` is Double.
      statistic<Sum>("primSlidingSum", "lola::Sliding<lola::Statistic::Sum, {}>",
                     "Num a => (a -> Double) -> [a] -> a"),
      statistic<Mean>("primSlidingMean", "lola::Sliding<lola::Statistic::Mean, {}>"),
      statistic<WeightedMean>("primSlidingWeightedMean",
                              "lola::Sliding<lola::Statistic::WeightedMean, {}>"),
      statistic<Variance>("primSlidingVariance", "lola::Sliding<lola::Statistic::Variance, {}>"),
      {.name = "primAdvances",
       .type = "Double -> Double -> Bool",
       .cpp = "%memo.advances(now.context, %0, %1)",
       .evaluate = advances,
       .memo = "lola::ClockWatch"},
  };
  return kTable;
}

}  // namespace lolac
