#include "lola/tally.h"

#include <gtest/gtest.h>

#include <random>

#include "lola/map_ops.h"

namespace lola {
namespace {

const auto kValue = [](Int /*key*/, auto value) { return just(value); };

TEST(Tally, LooksOnlyAtWhatChanged) {
  Map<Int, Int> map;
  for (Int key = 0; key < 1'000; ++key) map.insert(key, 1);
  Tally<IntSum, Map<Int, Int>, Unit> total;
  total.update(map, kValue, {});
  int visits = 0;
  for (Int key = 0; key < 1'000; ++key) {
    map.insert(key, 3);
    const auto counting = [&](Int /*key*/, Int value) { return ++visits, just(value); };
    ASSERT_EQ(total.update(map, counting, {}).value, 1'000 + 2 * (key + 1));
  }
  EXPECT_EQ(visits, 2'000);
}

TEST(Tally, StartsAfreshWhenItsEnvironmentChanges) {
  const auto map = map_of(List<Int>::of(1, 2, 3), List<Int>::of(10, 20, 30));
  Tally<Counter, Map<Int, Int>, Int> above;
  for (const auto& [limit, expected] : {std::pair<Int, Int>{0, 3}, {25, 1}, {25, 1}, {15, 2}}) {
    const auto test = [limit = limit](Int /*key*/, Int value) {
      return value > limit ? just(Unit{}) : Maybe<Unit>{};
    };
    EXPECT_EQ(above.update(map, test, limit).value, expected);
  }
}

TEST(Tally, LeavesAFaultOrAPossibleOverflowToThePlainComputation) {
  auto map = map_of(List<Int>::of(1, 2, 3), List<Int>::of(INT64_MAX, 1, -5));
  Tally<IntSum, Map<Int, Int>, Unit> total;
  const auto share = [](Int key, Int value) {
    return key == 9 ? fail("no", nullptr), just(value) : just(value);
  };
  EXPECT_FALSE(total.update(map, share, {}));
  map.erase(1);
  map.insert(9, 0);
  EXPECT_FALSE(total.update(map, share, {}));
  map.erase(9);
  EXPECT_EQ(total.update(map, share, {}).value, -4);
}

TEST(Tally, AnExtremeIsExactlyThePlainOneOrNothing) {
  const double samples[] = {-0.0, 0.0, -1, 2, kNaN, -kInfinity};
  std::mt19937 random(1);
  Map<Int, double> map;
  Tally<Greatest<double>, Map<Int, double>, Unit> greatest;
  Tally<Least<double>, Map<Int, double>, Unit> least;
  int answers = 0;
  for (int step = 0; step < 5'000; ++step) {
    const auto key = static_cast<Int>(random() % 4);
    random() % 3 == 0 ? map.erase(key) : map.insert(key, samples[random() % std::size(samples)]);
    const Maybe<double> high = greatest.update(map, kValue, {}),
                        low = least.update(map, kValue, {});
    ASSERT_TRUE(!high || identical(high.value, maximum(values(map), nullptr)));
    ASSERT_TRUE(!low || identical(low.value, minimum(values(map), nullptr)));
    answers += high ? 1 : 0;
  }
  EXPECT_GT(answers, 2'000);
}

}  // namespace
}  // namespace lola
