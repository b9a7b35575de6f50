#include "lola/timeline.h"

#include <gtest/gtest.h>

#include "lola/past.h"

namespace lola {
namespace {

TEST(Timeline, KeepsValuesStoredInAnyOrder) {
  Timeline<Int> values;
  for (Instant instant = 1'000; instant > 0; instant -= 2) values.store(instant, -instant, 1);
  for (Instant instant = 1; instant <= 1'000; ++instant) {
    ASSERT_EQ(values.knows(instant), instant % 2 == 0);
    ASSERT_TRUE(instant % 2 == 1 || values[instant] == -instant);
  }
}

TEST(Timeline, ReusesTheRoomOfWhatIsNoLongerNeeded) {
  Timeline<Int> values;
  for (Instant instant = 1; instant <= 1'000; ++instant)
    values.store(instant, instant, instant - 3);
  EXPECT_EQ(values[997], 997);
  EXPECT_FALSE(values.knows(990));
}

template <size_t Depth>
void expect_last_values_kept() {
  Past<Int, Depth> past;
  for (Instant now = 1; now <= 500; ++now) {
    for (Instant then = std::max<Instant>(1, now - Int{Depth}); then < now; ++then)
      ASSERT_EQ(past[then], 7 * then);
    past.store(now, 7 * now);
  }
}

TEST(Past, KeepsTheLastValues) {
  expect_last_values_kept<1>();
  expect_last_values_kept<5>();
  expect_last_values_kept<100>();
}

}  // namespace
}  // namespace lola
