#include <gmock/gmock.h>

#include <cmath>
#include <csignal>

#include "shapes.h"

namespace shapes {
namespace {

using testing::ElementsAre;
using testing::IsNan;
using testing::Pair;
using testing::StrEq;
using testing::ThrowsMessage;

Output row_for(const Input& input) {
  Monitor monitor;
  Output last;
  monitor.on_row = [&](lola::Instant /*instant*/, const Output& row) { last = row; };
  monitor.push(input);
  return last;
}

TEST(Types, ReachTheSpecification) {
  const auto leaf = std::make_shared<const Tree>(Tree_Tip{});
  const auto bush = std::make_shared<const std::optional<Tree>>(Tree_Bush{{Tree_Tip{}}});
  EXPECT_EQ(row_for({.shape = Shape_Circle{.centre = {.x = 1.5, .class_ = 2}, .radius = 3},
                     .tree = Tree_Fork{leaf, 7, bush},
                     .new_ = {{4, {true, false}}},
                     .signals = {{"a", {Signal::Quiet, Signal::EOF_}}}})
                .shown,
            "(Circle {centre = Point {x = 1.5, class = 2}, radius = 3.0},"
            "Fork Tip 7 (Just (Bush [Tip])),Just (4,[True,False]),"
            "fromList [(\"a\",fromList [EOF,Quiet])])");
}

TEST(Types, ComeBack) {
  const std::string text(100, 'x');
  const Output row = row_for({.shape = Shape_Label{text, Signal::Quiet},
                              .new_ = {{4, {true}}},
                              .signals = {{"a", {}}},
                              .levels = {2, 1, 2},
                              .places = {{{2, 0}, {"b"}}, {{1, 0}, {"a"}}},
                              .errno_ = 9,
                              .gauge_cellar = 12});
  EXPECT_EQ(std::get<Shape_Label>(row.same).item0, text);
  EXPECT_EQ(std::get<Shape_Label>(row.same).item1, Signal::Quiet);
  const auto& fork = std::get<Tree_Fork>(row.grown);
  EXPECT_TRUE(std::holds_alternative<Tree_Tip>(*fork.item0));
  EXPECT_EQ(fork.item1, 9);
  EXPECT_FALSE(fork.item2->has_value());
  EXPECT_EQ(row.new_prime, std::tuple(int64_t{4}, std::vector{true}));
  EXPECT_THAT(row.more,
              ElementsAre(Pair("a", ElementsAre()), Pair("z", ElementsAre(Signal::EOF_))));
  EXPECT_THAT(row.odd, ElementsAre(1, 2, IsNan()));
  ASSERT_EQ(row.kept.size(), 2);
  EXPECT_EQ(row.kept[0].second.raw, "a");
  EXPECT_EQ(row.cellar, 12);
}

TEST(Types, AnEventThatIsNoValueIsRefusedAndForgotten) {
  Monitor monitor;
  const auto expect_refusal = [&](const Input& input, const char* message) {
    EXPECT_THAT([&] { monitor.push(input); }, ThrowsMessage<lola::BadTrace>(StrEq(message)));
  };
  expect_refusal({.shape = Shape_Label{"\xff"}}, "the input 'shape' holds text that is not UTF-8");
  expect_refusal({.tree = Tree_Fork{}}, "the input 'tree' holds a null pointer");
  expect_refusal({.signals = {{"a", {static_cast<Signal>(3)}}}},
                 "the input 'signals' holds an enumerator that no constructor is called like");
  monitor.push({});
  EXPECT_EQ(monitor.events(), 1);
}

}  // namespace
}  // namespace shapes
