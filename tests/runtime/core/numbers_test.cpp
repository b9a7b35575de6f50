#include "lola/numbers.h"

#include <gtest/gtest.h>

namespace lola {
namespace {

TEST(Numbers, DivisionRoundsAsInHaskell) {
  EXPECT_EQ(div(-7, 2, nullptr), -4);
  EXPECT_EQ(mod(-7, 2, nullptr), 1);
  EXPECT_EQ(div(7, -2, nullptr), -4);
  EXPECT_EQ(mod(7, -2, nullptr), -1);
  EXPECT_EQ(quot(-7, 2, nullptr), -3);
  EXPECT_EQ(rem(-7, 2, nullptr), -1);
  EXPECT_EQ(mod(kMinInt, -1, nullptr), 0);
}

TEST(Numbers, AnIntWithNoRightAnswerIsAFault) {
  EXPECT_THROW(add(INT64_MAX, Int{1}, nullptr), Fault);
  EXPECT_THROW(absolute(kMinInt, nullptr), Fault);
  EXPECT_THROW(div(kMinInt, -1, nullptr), Fault);
  EXPECT_THROW(rem(1, 0, nullptr), Fault);
  EXPECT_THROW(power(Int{2}, 63, nullptr), Fault);
  EXPECT_THROW(power(2.0, -1, nullptr), Fault);
  EXPECT_THROW(round(0x1p63, nullptr), Fault);
  EXPECT_THROW(floor(kNaN, nullptr), Fault);
}

TEST(Numbers, TheLimitsThemselvesAreReached) {
  EXPECT_EQ(power(Int{-2}, 63, nullptr), kMinInt);
  EXPECT_EQ(truncate(-0x1p63, nullptr), kMinInt);
}

TEST(Numbers, HalvesRoundToEven) {
  EXPECT_EQ(round(0.5, nullptr), 0);
  EXPECT_EQ(round(-1.5, nullptr), -2);
  EXPECT_EQ(round(2.5, nullptr), 2);
}

TEST(Faults, NameThePlaceTheInstantAndTheNestedMonitor) {
  Fault fault("Int overflow", "a.lola:3:7");
  fault.instant = 2;
  fault.leave("inner");
  EXPECT_EQ(fault.describe(), "a.lola:3:7: fault: Int overflow (in inner)");
  fault.instant = 9;
  EXPECT_EQ(fault.describe(), "a.lola:3:7: fault at instant 9: Int overflow (in inner)");
}

}  // namespace
}  // namespace lola
