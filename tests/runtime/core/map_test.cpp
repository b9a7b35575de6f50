#include "lola/map.h"

#include <gtest/gtest.h>

#include <map>
#include <random>

#include "lola/map_ops.h"
#include "lola/numbers.h"

namespace lola {
namespace {

using Model = std::map<Int, Int>;

Model contents(const Map<Int, Int>& map) {
  Model model;
  map.for_each_unordered([&](Int key, Int value) { model[key] = value; });
  return model;
}

// Counts its copies and its living objects.
struct Counted {
  Counted() { ++alive; }
  Counted(const Counted& /*other*/) : Counted() { ++copies; }
  Counted(Counted&& /*other*/) noexcept : Counted() {}
  Counted& operator=(const Counted& /*other*/) = default;
  Counted& operator=(Counted&& /*other*/) noexcept = default;
  ~Counted() { --alive; }
  static bool identical(const Counted& /*other*/) { return false; }

  static inline size_t copies = 0;
  static inline size_t alive = 0;
};

TEST(Map, EveryVersionKeepsItsEntriesAndKnowsItsChanges) {
  std::mt19937 random(1);
  std::vector<std::pair<Map<Int, Int>, Model>> versions(6);
  int related = 0;
  for (Int step = 0; step < 20'000; ++step) {
    // Mostly the first version, so that the others are left far behind.
    auto& from = versions[random() % 10 < 8 ? 0 : random() % 6];
    auto [map, model] = random() % 2 == 0 ? from : std::exchange(from, {});
    const auto key = static_cast<Int>(random() % 40);
    if (random() % 4 == 0) {
      map.erase(key);
      model.erase(key);
    } else {
      map.upsert(key, [&] { return step; }, [](Int old) { return old + 1; });
      model[key] = model.contains(key) ? model[key] + 1 : step;
    }
    if (random() % 8 == 0) {
      auto [other, replayed] = versions[random() % 6];
      const bool is_related = map.changes_since(
          other,
          [&, &replayed = replayed](Int old_key, Int value) {
            EXPECT_EQ(replayed.extract(old_key).mapped(), value);
          },
          [&, &replayed = replayed](Int new_key, Int value) {
            EXPECT_TRUE(replayed.emplace(new_key, value).second);
          });
      related += is_related ? 1 : 0;
      ASSERT_EQ(replayed, is_related ? model : contents(other));
    }
    from = {map, model};
    if (random() % 16 == 0) versions[random() % 6] = from;
    const auto& [checked, expected] = versions[random() % 4 == 0 ? random() % 6 : 0];
    ASSERT_EQ(checked.size(), expected.size());
    ASSERT_EQ(contents(checked), expected);
  }
  EXPECT_GT(related, 500);
}

TEST(Map, IsNotCopiedWhileItsPreviousVersionIsRead) {
  Map<Int, Counted> map;
  Counted::copies = 0;
  for (Int key = 0; key < 5'000; ++key) {
    const Map<Int, Counted> previous = map;
    map.insert(key, {});
    ASSERT_FALSE(member(key, previous));
    ASSERT_TRUE(member(key, map));
  }
  EXPECT_EQ(Counted::copies, 0U);
}

TEST(Map, ASnapshotDoesNotKeepEveryLaterChange) {
  Map<Int, Counted> map;
  for (Int key = 0; key < 10; ++key) map.insert(key, {});
  const Map<Int, Counted> snapshot = map;
  for (Int step = 0; step < 10'000; ++step) map.insert(step % 10, {});
  EXPECT_LT(Counted::alive, 200U);
  EXPECT_EQ(snapshot.size(), 10U);
}

TEST(Map, OrdersKeysTotally) {
  const auto set = map_of(List<double>::of(kNaN, 1.0, -0.0, 0.0, -kNaN, -kInfinity));
  const List<double> ascending = keys(set);
  ASSERT_EQ(ascending.size(), 4U);
  EXPECT_EQ(ascending[0], -kInfinity);
  EXPECT_EQ(ascending[1], 0.0);
  EXPECT_EQ(ascending[2], 1.0);
  EXPECT_TRUE(is_nan(ascending[3]));
  EXPECT_FALSE(equal(set, set));
}

TEST(Map, CombinesVersionsOfOneTableWithTheLeftValueWinning) {
  const auto small = map_of(List<Int>::of(1, 2), List<Int>::of(10, 20));
  const auto large = insert(Int{2}, Int{99}, insert(Int{3}, Int{30}, small));
  EXPECT_EQ(contents(unite(small, large)), (Model{{1, 10}, {2, 20}, {3, 30}}));
  EXPECT_EQ(contents(unite(large, small)), (Model{{1, 10}, {2, 99}, {3, 30}}));
  EXPECT_EQ(contents(intersect(large, small)), (Model{{1, 10}, {2, 99}}));
  EXPECT_EQ(contents(difference(large, small)), (Model{{3, 30}}));
}

}  // namespace
}  // namespace lola
