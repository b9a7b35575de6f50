#include "lola/list.h"

#include <gmock/gmock.h>

#include <random>
#include <vector>

#include "lola/list_ops.h"

namespace lola {
namespace {

using testing::ElementsAre;

template <class T>
std::vector<T> contents(const List<T>& list) {
  return {list.begin(), list.end()};
}

TEST(List, EveryVersionKeepsItsElements) {
  std::mt19937 random(1);
  std::vector<std::pair<List<Int>, std::vector<Int>>> versions(8);
  for (Int step = 0; step < 20'000; ++step) {
    auto [list, model] =
        random() % 2 == 0 ? versions[random() % 8] : std::exchange(versions[random() % 8], {});
    const Int count = static_cast<Int>(random() % (model.size() + 1));
    switch (random() % 8) {
      case 0:
        list = take(count, std::move(list));
        model.resize(count);
        break;
      case 1:
        list = drop(count, std::move(list));
        model.erase(model.begin(), model.begin() + count);
        break;
      case 2:
        list = reverse(std::move(list));
        std::ranges::reverse(model);
        break;
      case 3:
      case 4:
        list = cons(step, std::move(list));
        model.insert(model.begin(), step);
        break;
      default:
        list = snoc(std::move(list), step);
        model.push_back(step);
    }
    versions[random() % 8] = {std::move(list), std::move(model)};
    for (const auto& [kept, expected] : versions) ASSERT_EQ(contents(kept), expected);
  }
}

TEST(List, GrowsAtEitherEndWithoutCopyingWhileTheOldListLivesOn) {
  for (const bool at_front : {false, true}) {
    List<Int> list;
    int relocations = 0;
    for (Int i = 0; i < 10'000; ++i) {
      const List<Int> previous = list;
      list = at_front ? cons(i, list) : snoc(list, i);
      relocations +=
          (at_front ? list.end() != previous.end() : list.begin() != previous.begin()) ? 1 : 0;
    }
    EXPECT_LE(relocations, 14);
  }
}

TEST(List, SaysHowItsWindowMoved) {
  const auto all = List<Int>::of(1, 2, 3, 4, 5, 6);
  std::vector<Int> removed, added;
  const auto note_removed = [&](Int x) { removed.push_back(x); };
  const auto note_added = [&](Int x) { added.push_back(x); };
  EXPECT_TRUE(drop(2, all).changes_since(take(4, all), note_removed, note_added));
  EXPECT_FALSE(all.changes_since(List<Int>::of(1), note_removed, note_added));
  EXPECT_THAT(removed, ElementsAre(1, 2));
  EXPECT_THAT(added, ElementsAre(5, 6));
}

TEST(List, AppendsItself) {
  const auto list = snoc(List<Int>::of(1), Int{2});
  EXPECT_THAT(contents(append(list, list)), ElementsAre(1, 2, 1, 2));
}

TEST(List, SortsStablyAndSurvivesAnOrderThatIsNotOne) {
  const auto numbers = List<Int>::of(31, 12, 33, 11, 20);
  EXPECT_THAT(contents(sort_by([](Int a, Int b) { return a / 10 < b / 10; }, numbers)),
              ElementsAre(12, 11, 20, 31, 33));
  EXPECT_EQ(sort_by([](Int, Int) { return true; }, numbers).size(), 5U);
}

TEST(List, RangesFollowHaskell) {
  EXPECT_THAT(contents(range(Int{5}, Int{3}, Int{0}, nullptr)), ElementsAre(5, 3, 1));
  EXPECT_THAT(contents(range(Int{INT64_MAX - 1}, Int{INT64_MAX}, nullptr)),
              ElementsAre(INT64_MAX - 1, INT64_MAX));
  EXPECT_THAT(contents(range(1.0, 2.5, nullptr)), ElementsAre(1.0, 2.0, 3.0));
  EXPECT_TRUE(range(Int{1}, Int{0}, nullptr).empty());
  EXPECT_THROW(range(Int{1}, Int{1}, Int{2}, nullptr), Fault);
}

}  // namespace
}  // namespace lola
