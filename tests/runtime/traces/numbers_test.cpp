#include "traces/numbers.h"

#include <gtest/gtest.h>

#include <random>

namespace lola {
namespace {

TEST(Numbers, AnIntIsExact) {
  EXPECT_EQ(parse_int("3.0"), 3);
  EXPECT_EQ(parse_int("-1.25e2"), -125);
  EXPECT_EQ(parse_int("1200e-2"), 12);
  EXPECT_EQ(parse_int("0e99999999999999999999"), 0);
  EXPECT_EQ(parse_int("9007199254740993.0"), 9007199254740993);
  EXPECT_EQ(parse_int("-9223372036854775808"), INT64_MIN);
  for (const char* text : {"", "-", ".", "1e", "2.5", "3.0000000000000000001",
                           "9223372036854775808", "1e19", "1e-1", "0x10", "1 2"}) {
    EXPECT_EQ(parse_int(text), std::nullopt) << text;
  }
}

TEST(Numbers, ADoubleIsWholeAndInRange) {
  EXPECT_EQ(parse_double("+.5"), 0.5);
  EXPECT_EQ(parse_double("1e-999"), 0);
  for (const char* text : {"", "+", "+-1", "1e999", "1.5x", "1e"}) {
    EXPECT_EQ(parse_double(text), std::nullopt) << text;
  }
}

TEST(Numbers, ScanningAgreesWithTheCLibrary) {
  std::mt19937 random(1);
  const auto digits = [&](size_t most) {
    std::string text(1 + random() % most, '0');
    for (char& digit : text) digit += static_cast<char>(random() % 10);
    return text;
  };
  for (int i = 0; i < 100'000; ++i) {
    const size_t most = i % 2 == 0 ? 4 : 21;
    std::string text = (random() % 2 == 0 ? "-" : "") + digits(most);
    if (random() % 3 != 0) text += "." + digits(most);
    if (random() % 8 == 0) text += "e-" + digits(2);
    const std::string padded = text + std::string(kPadding, '\0');

    double number = 0;
    const char* end = scan_double(padded.data(), number);
    ASSERT_EQ(end, skip_number(padded.data())) << text;
    if (end == nullptr) continue;
    ASSERT_EQ(std::bit_cast<uint64_t>(number), std::bit_cast<uint64_t>(std::stod(text))) << text;
    if (Int integer = 0; scan_int(padded.data(), integer) != nullptr) {
      ASSERT_EQ(integer, std::stoll(text)) << text;
    }
  }
}

}  // namespace
}  // namespace lola
