// Whatever a fast path accepts, the general path must accept too, as the same event.

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "formats/csv_table.h"
#include "formats/json_decoder.h"
#include "formats/json_parser.h"
#include "traces/reading.h"

namespace lola::testing {
namespace {

// Makes lines from a pattern, in which %i is an Int, %d a Double, %s a string's text and so on.
class Generator {
 public:
  explicit Generator(unsigned seed) : random_(seed) {}

  const std::string& pick(const Lines& options) { return options[random_() % options.size()]; }

  std::string fill(std::string_view pattern) {
    std::string text;
    for (size_t i = 0; i < pattern.size(); ++i) {
      text += pattern[i] == '%' ? value(pattern[++i]) : std::string(1, pattern[i]);
    }
    return text;
  }

  // Changes two lines in three by a byte or two.
  std::string damage(std::string text) {
    using namespace std::string_view_literals;
    constexpr auto kBytes = "\"\"\\,,;:{}[]  \t\r\n00019..eE+-nu\0\x1F\x80\xC3\xED\xFF"sv;
    for (size_t edits = random_() % 3; edits > 0 && !text.empty(); --edits) {
      text.replace(random_() % text.size(), random_() % 2, random_() % 2,
                   kBytes[random_() % kBytes.size()]);
    }
    return text;
  }

 private:
  std::string value(char kind) {
    static const Lines ints{
        "0", "-0", "7", "-41", "12345678", "1565635847", "9223372036854775807", "3.0", "1e3"};
    static const Lines doubles{
        "0.5", "-12.125", "3", "-0.0", "1e308", "0.1234567890123456789", "123456.789", "2.5E-3"};
    static const Lines strings{"",
                               "a",
                               "é😀",
                               "null",
                               R"(\n\u00e9\/)",
                               R"(\ud83d\ude00)",
                               std::string(31, 'x'),
                               std::string(40, 'y')};
    static const Lines anything{"null",
                                "true",
                                "%d",
                                R"("%s")",
                                "[]",
                                "[%i, %a]",
                                R"({"k":%a,"x":%i})",
                                "NaN",
                                "-Infinity",
                                R"("\ud83d")",
                                "{\"\xE9\":\"\xE9\"}"};
    switch (kind) {
      case 'i':
        return pick(ints);
      case 'd':
        return pick(doubles);
      case 's':
        return pick(strings);
      case 'b':
        return pick({"true", "false"});
      case 'l':
        return pick({"Low", "High"});
      default:
        return fill(pick(anything));
    }
  }

  std::mt19937 random_;
};

constexpr int kLines = 30'000;

std::string padded(const std::string& text) { return text + std::string(kPadding, '\0'); }

template <class Decode>
std::string outcome(const Inputs& inputs, Decode decode) {
  try {
    Event event;
    decode(&event);
    return inputs.describe(event);
  } catch (const Mismatch& mismatch) {
    return mismatch.describe();
  }
}

TEST(Differential, JsonLayoutsAgreeWithSimdjson) {
  const Inputs inputs{{"i", kInt},
                      {"d", boxed(kDouble)},
                      {"s", kString},
                      {"b", maybe(kBool)},
                      {"l", level()},
                      {"p", point()},
                      {"p.x", kDouble},
                      {"n.m", maybe(kInt)},
                      {"o?", kInt},
                      {"c", maybe(command())},
                      {"v", maybe(list(kInt))},
                      {"q", maybe_in_place(point())}};
  const Lines patterns{
      R"({"i":%i,"d":%d,"s":"%s","b":%b,"l":"%l","p":{"x":%i,"label":"%s"},"u":%a})",
      R"({"i":%i,"d":%d,"s":"%s","b":null,"l":"%l","p":{"x":%i},"n":%a,"o":%a})",
      R"({"i": "%i", "n": {"m": %i}, "d": null, "s": "%s", "l": "%l", "p": {"u": %a, "x": %i}})",
      R"({"a rather long key":%a,"p":{"x":%i},"p.x":%d,"i":%i,"d":%d,"s":"","l":"%l","v":[%i,%i]})",
      R"({"q":{"x":%i,"label":"%s"},"i":%i,"d":%d,"s":"%s","l":"%l","p":{"x":%i}})",
      R"({"i":%i,"d":%a,"s":%a,"l":"%l","p":{"x":%i,"label":%d}})",
      R"({"q":null,"i":%i,"d":%d,"s":"%s","l":"%l","p":{"x":%i}})",
      R"({"c":{"tag":"Turn","contents":[%i,%b]},"i":%i,"d":%i,"s":"%s","l":"%l","p":{"x":%i}})",
  };
  Generator generator(1);
  JsonParser parser(inputs.schema(), Quotes::Single);
  JsonTokenizer tokenizer;
  Event fast;  // reused, so that a value left over from an earlier line would show
  int matched = 0;
  for (int i = 0; i < kLines; ++i) {
    const std::string line = generator.damage(generator.fill(generator.pick(patterns)));
    const std::string text = padded(line);
    const char* end = parser.match(text.data(), &fast).end;
    if (end == nullptr) {
      if (line.starts_with('{')) outcome(inputs, [&](void* event) { parser.parse(line, event); });
      continue;
    }
    ++matched;
    const auto general = [&](void* event) {
      decode_event(tokenizer.tokenize({text.data(), end}), inputs.schema(), event);
    };
    ASSERT_EQ(inputs.describe(fast), outcome(inputs, general)) << line;
  }
  EXPECT_GT(matched, kLines / 5);
}

void compare_csv_paths(CsvDialect dialect, const Lines& patterns, char decimal_mark) {
  const Inputs inputs{{"i", kInt},         {"d", kDouble},        {"s", kString},
                      {"b", maybe(kBool)}, {"l", level()},        {"p", point()},
                      {"i?", kString},     {"m", maybe(kString)}, {"e", boxed(kDouble)}};
  const auto in_dialect = [&](std::string text) {
    std::ranges::replace(text, '|', dialect.delimiter);
    std::ranges::replace(text, '.', decimal_mark);
    return text + '\n';
  };
  CsvRow row(dialect);
  row.resume(in_dialect("i|d|u|s|b|l|p|m|e"), true);
  CsvTable table(HeaderCandidate(row, dialect, inputs.schema()).header(), inputs.schema(),
                 {dialect.delimiter, decimal_mark, [](const std::string&) { return false; }});

  Generator generator(2);
  Event fast;
  int matched = 0;
  for (int i = 0; i < kLines / 2; ++i) {
    const std::string line = generator.damage(in_dialect(generator.fill(generator.pick(patterns))));
    const std::string text = padded(line);
    const char* end = text.data();
    const bool has_matched = table.scan(end, {&fast, sizeof fast, 1}, SIZE_MAX) == 1;
    row.clear();
    row.resume(line, true);
    const std::string general =
        outcome(inputs, [&](void* event) { table.parse(row.cells(), event); });
    if (!has_matched) continue;
    ++matched;
    ASSERT_EQ(row.flaw(), "") << line;
    ASSERT_EQ(end, text.data() + row.length_with_break()) << line;
    ASSERT_EQ(inputs.describe(fast), general) << line;
  }
  EXPECT_GT(matched, kLines / 20);
}

TEST(Differential, TheCsvScannerAgreesWithTheSplitter) {
  const Lines patterns{
      R"(%i|%d|%s|%s|%b|%l|"{""x"":7,""label"":""a""}"|%s|%d)",
      R"("%i"|"%d"|"a|""%s"|"%s"||"%l"|"{""u"":""%l"",""x"":-1}"|"%s"|"%d")",
  };
  compare_csv_paths({.delimiter = ','}, patterns, '.');
  compare_csv_paths({.delimiter = ';', .is_padded = true}, patterns, ',');
}

}  // namespace
}  // namespace lola::testing
