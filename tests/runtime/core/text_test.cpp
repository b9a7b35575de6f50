#include "lola/text.h"

#include <gmock/gmock.h>

#include "lola/numbers.h"

namespace lola {
namespace {

using namespace literals;
using testing::ElementsAre;

std::vector<std::string> texts(const List<String>& list) {
  std::vector<std::string> all;
  for (const String& text : list) all.emplace_back(text.view());
  return all;
}

TEST(String, IsTheSameInlineAndShared) {
  for (const size_t size : {0, 1, 31, 32, 100}) {
    const std::string bytes(size, 'x');
    String reused(std::string(100, 'y'));
    const String kept = reused;
    reused.assign(bytes);
    EXPECT_EQ(reused.view(), bytes);
    EXPECT_EQ(reused, String(bytes));
    EXPECT_EQ(hash(reused), hash(String(bytes)));
    EXPECT_NE(reused, String(bytes + '\0'));
    EXPECT_EQ(kept.view(), std::string(100, 'y'));
  }
}

TEST(String, OrdersByCodePoint) {
  EXPECT_LT(compare("z"_s, "é"_s), 0);
  EXPECT_LT(compare("a"_s, "ab"_s), 0);
}

TEST(Text, CountsCodePoints) {
  EXPECT_EQ(length("né😀"_s), 3);
  EXPECT_EQ(take(2, "né😀"_s).view(), "né");
  EXPECT_EQ(drop(2, "né😀"_s).view(), "😀");
  EXPECT_EQ(reverse("né😀"_s).view(), "😀én");
  EXPECT_EQ(to_upper("né😀"_s).view(), "NÉ😀");
}

TEST(Text, Splits) {
  EXPECT_THAT(texts(words("  a\tb  c\n"_s)), ElementsAre("a", "b", "c"));
  EXPECT_THAT(texts(lines("a\n\nb\n"_s)), ElementsAre("a", "", "b"));
  EXPECT_THAT(texts(split_on("::"_s, "::a::"_s)), ElementsAre("", "a", ""));
  EXPECT_TRUE(lines(""_s).empty());
}

TEST(Text, ReadsWholeNumbersOnly) {
  EXPECT_EQ(read_int(" -12 "_s).value, -12);
  EXPECT_FALSE(read_int("12x"_s));
  EXPECT_FALSE(read_int("9223372036854775808"_s));
  EXPECT_EQ(read_double("1e999"_s).value, kInfinity);
  EXPECT_FALSE(read_double(""_s));
}

}  // namespace
}  // namespace lola
