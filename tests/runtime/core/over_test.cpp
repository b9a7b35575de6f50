#include "lola/over.h"

#include <gtest/gtest.h>

#include "lola/tally.h"

namespace lola {
namespace {

// Counts its events, and all of its kind count their steps and themselves.
struct Counting {
  using Event = Unit;
  struct Arguments {};
  struct Row {
    Int value;
  };

  static std::string_view name() { return "counting"; }
  static Schema schema() { return {}; }
  static const Shape& key_shape() { return kIntShape; }

  void step(Context& /*context*/, const Arguments& /*arguments*/, const Event& /*event*/,
            Row& row) {
    ++steps;
    row.value = ++instant;
  }

  Instant instant = 0;
  std::shared_ptr<int> token = census;

  static inline int steps = 0;
  static inline const std::shared_ptr<int> census = std::make_shared<int>();
};

template <class Table>
class OverTest : public testing::Test {
 protected:
  void step(const Set<Int>& parameters, Int key) {
    table_.step(
        context_, ++instant_, Unit{}, [](Int /*key*/) { return Counting::Arguments{}; }, parameters,
        just(key), NoClause{}, NoClause{});
  }

  const auto& result() {
    if constexpr (requires { table_.result(); }) {
      return table_.result();
    } else {
      return table_;
    }
  }

  Context context_{{}};
  Table table_;
  Instant instant_ = 0;
};

using Tables = testing::Types<Over<Int, Counting>, OverInPlace<Int, Counting>>;
TYPED_TEST_SUITE(OverTest, Tables);

TYPED_TEST(OverTest, AnEventCostsTheKeysItTouches) {
  Tally<IntSum, std::remove_cvref_t<decltype(this->result())>, Unit> total;
  Set<Int> parameters;
  int visits = 0;
  Counting::steps = 0;
  for (Int event = 1; event <= 3'000; ++event) {
    parameters.insert(event % 1'000, {});
    this->step(parameters, event % 1'000);
    const auto count = [&](Int /*key*/, Int value) { return ++visits, just(value); };
    ASSERT_EQ(total.update(this->result(), count, {}).value, event);
  }
  EXPECT_EQ(Counting::steps, 3'000);
  EXPECT_EQ(visits, 1'000 + 2 * 2'000);
}

TYPED_TEST(OverTest, AKeyThatLeavesIsDroppedAndStartsAfresh) {
  const Set<Int> both = map_of(List<Int>::of(1, 2));
  this->step(both, 1);
  this->step(both, 1);
  EXPECT_EQ(*this->result().find(1), 2);
  EXPECT_EQ(this->result().find(2), nullptr);
  EXPECT_EQ(Counting::census.use_count(), 1 + 2);
  this->step(erase(Int{1}, both), 1);
  EXPECT_EQ(this->result().size(), 0U);
  EXPECT_EQ(Counting::census.use_count(), 1 + 1);
  this->step(both, 1);
  EXPECT_EQ(*this->result().find(1), 1);
}

TEST(HashTable, ShrinksOnceMostOfItIsGone) {
  HashTable<Int, Int> table;
  for (Int key = 0; key < 100'000; ++key) table.find_or_add(key);
  for (Int key = 10; key < 100'000; ++key) table.erase(key);
  EXPECT_LE(table.capacity(), 256U);
}

}  // namespace
}  // namespace lola
