#include "lola/render.h"

#include <gtest/gtest.h>

#include "core/shapes.h"
#include "formats/csv_format.h"
#include "formats/json_decoder.h"
#include "formats/json_format.h"
#include "traces/reading.h"
#include "traces/row_writer.h"

namespace lola::testing {
namespace {

Value decoded(Type type, std::string_view json) {
  Value value;
  decode_json(JsonTokenizer().tokenize(json), *type.shape, at(&value, type.offset));
  return value;
}

struct Form {
  Type type;
  std::string json;
  std::string shown;
};

std::vector<Form> forms() {
  const Type either = data("Either", {{"Left", {{"", kInt}}}, {"Right", {{"", kString}}}});
  return {
      {kBool, "true", "True"},
      {kInt, "-9223372036854775808", "-9223372036854775808"},
      {kDouble, "0.1", "0.1"},
      {kDouble, "0.01", "1.0e-2"},
      {kDouble, "100000", "100000.0"},
      {kDouble, "12345678.5", "1.23456785e7"},
      {kDouble, "-0", "-0.0"},
      {kDouble, "5e-324", "5.0e-324"},
      {kDouble, "1.7976931348623157e+308", "1.7976931348623157e308"},
      {kDouble, "null", "NaN"},
      {kDouble, R"("+inf")", "Infinity"},
      {maybe(kDouble), R"("-inf")", "Just (-Infinity)"},
      {kString, R"("é \"\\\n\u001b\u000eH")", R"("é \"\\\n\ESC\SO\&H")"},
      {level(), R"("High")", "High"},
      {data("Only", {{"Only"}}), R"("Only")", "Only"},
      {point(), R"({"x":-1,"label":"a"})", R"(Point {x = -1, label = Just "a"})"},
      {data("Id", {{"Id", {{"", kInt}}}}), "-7", "Id (-7)"},
      {data("Pair", {{"Pair", {{"", kInt}, {"", level()}}}}), R"([1,"Low"])", "Pair 1 Low"},
      {command(), R"({"tag":"Stop"})", "Stop"},
      {command(), R"({"tag":"Move","contents":{"x":1,"label":null}})",
       "Move (Point {x = 1, label = Nothing})"},
      {command(), R"({"tag":"Turn","contents":[-90,true]})", "Turn (-90) True"},
      {command(), R"({"tag":"Say","text":"hi"})", R"(Say {text = "hi"})"},
      {either, R"({"Left":1})", "Left 1"},
      {either, R"({"Right":"a"})", R"(Right "a")"},
      {tuple({}), "[]", "()"},
      {tuple({kInt, kBool}), "[-1,false]", "(-1,False)"},
      {list(maybe(kInt)), "[1,null]", "[Just 1,Nothing]"},
      {maybe(set(kInt)), "[1,2]", "Just (fromList [1,2])"},
      {map(kString, kInt), "{}", "fromList []"},
      {map(kInt, kBool), R"({"-1":true})", "fromList [(-1,True)]"},
      {map(kBool, kInt), R"({"false":1})", "fromList [(False,1)]"},
      {map(kDouble, kInt), R"({"1.5":1,"+inf":2,"NaN":3})",
       "fromList [(1.5,1),(Infinity,2),(NaN,3)]"},
      {map(level(), kInt), R"([["Low",1]])", "fromList [(Low,1)]"},
  };
}

std::string table(std::span<const Field> outputs, const TraceFormat& format, const void* row) {
  const RowWriter writer(outputs, format);
  TextBuilder out;
  writer.write(out << writer.header(), row);
  return std::string(out.view());
}

TEST(Render, ShowsAsHaskellDoes) {
  for (const auto& [type, json, shown] : forms()) {
    const Value value = decoded(type, json);
    EXPECT_EQ(show_value(*type.shape, at(&value, type.offset)), shown);
  }
}

TEST(Render, WritesEachJsonForm) {
  for (const auto& [type, json, shown] : forms()) {
    const Value value = decoded(type, json);
    const Field output{"v", type};
    EXPECT_EQ(table({&output, 1}, kJsonFormat, &value), "{\"v\":" + json + "}\n");
  }
}

TEST(Render, EveryRowReadsBack) {
  for (const auto& [type, json, shown] : forms()) {
    const Value value = decoded(type, json);
    const Field output{"v", type};
    EXPECT_EQ(read_all(table({&output, 1}, kJsonFormat, &value), {{"v", type}}), Lines{json});
    if (type.shape == kString.shape) continue;  // CSV cannot hold its control characters
    EXPECT_EQ(read_all(table({&output, 1}, kCsvFormat, &value), {{"v", type}}), Lines{json});
  }
}

TEST(Render, WritesEveryCombinationOfManyBools) {
  constexpr size_t kCount = 8;
  std::vector<Field> outputs;
  outputs.reserve(kCount);
  for (size_t i = 0; i < kCount; ++i) outputs.push_back({"b", {&kBoolShape, i}});
  for (unsigned bits = 0; bits < 1U << kCount; ++bits) {
    bool row[kCount];
    std::string expected = "b,b,b,b,b,b,b,b\n";
    for (size_t i = 0; i < kCount; ++i) {
      row[i] = (bits >> i & 1) != 0;
      expected += std::string(row[i] ? "true" : "false") + (i + 1 < kCount ? ',' : '\n');
    }
    ASSERT_EQ(table(outputs, kCsvFormat, row), expected);
  }
}

TEST(Render, CsvTextIsNeverRun) {
  const auto cell = [](Type type, std::string_view json) {
    const Value value = decoded(type, json);
    const Field output{"v", type};
    return table({&output, 1}, kCsvFormat, &value).substr(2);
  };
  EXPECT_EQ(cell(kString, R"("=1+1")"), "'=1+1\n");
  EXPECT_EQ(cell(kString, R"(" @x")"), "' @x\n");
  EXPECT_EQ(cell(kString, R"("a;=\"b\"")"), "\"a;'=\"\"b\"\"\"\n");
  EXPECT_EQ(cell(kString, R"("\u001b[2J\u009b")"), "\\u001b[2J\\u009b\n");
  EXPECT_EQ(cell(kInt, "-1"), "-1\n");
  EXPECT_EQ(cell(maybe(kInt), "null"), "\"\"\n");
}

TEST(Render, PrintableTextStaysOnItsLine) {
  EXPECT_EQ(printable("é 😀 a\\b"), "é 😀 a\\b");
  EXPECT_EQ(printable("a\r\nb\x1B[0m\u0085\u2028"), "a\\r\\nb\\u001b[0m\\u0085\\u2028");
  EXPECT_EQ(printable("\xFF\xC0\x80\xED\xA0\x80\xE2\x82"),
            "\\xff\\xc0\\x80\\xed\\xa0\\x80\\xe2\\x82");
}

}  // namespace
}  // namespace lola::testing
