#include <fmt/format.h>
#include <gmock/gmock.h>

#include "formats/field_census.h"
#include "formats/json_layout.h"
#include "traces/reading.h"

namespace lola::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::StartsWith;

const Inputs& two_inputs() {
  static const Inputs inputs{{"count", kInt}, {"name", kString}};
  return inputs;
}

constexpr const char* kGoodLine = "{\"count\":1,\"name\":\"a\"}\n";

TEST(Json, ReadsEveryArrangement) {
  for (
      const char* text : {
          "{\"count\":1,\"name\":\"a\"}\n{\"count\":2,\"name\":\"é\"}",
          "\uFEFF\r\n{\"count\":1,\"name\":\"a\"} \r\n\r\n\uFEFF{\"count\":2,\"name\":\"é\"}\r\n",
          R"({"count":1,"name":"a"}{"name":"\u00e9","c\u006funt":2.0})",
          R"([{"count":1,"name":"a"},{"count":"2","name":"é"}])",
          "[\n{\"count\":1,\"name\":\"a\"},\n{\"count\":2,\"name\":\"é\"}\n]\n[]",
          "{\n  \"count\": 1,\n  \"name\": \"a\"\n}\n{\n  \"count\": 2,\n  \"name\": \"é\"\n}\n",
          R"({"x":[{"}":1e999},123456789012345678901],"count":1,"name":"a"} {"count":2,"name":"é"})",
      }) {
    EXPECT_THAT(read_all(text, two_inputs()), ElementsAre("1 \"a\"", "2 \"é\"")) << text;
  }
  EXPECT_EQ(read_all("", two_inputs()), Lines{});
  EXPECT_EQ(read_all(" [ ]\n", two_inputs()), Lines{});
}

TEST(Json, RefusesABadLineAfterTheEventsBeforeIt) {
  const std::pair<std::string, std::string> cases[] = {
      {R"({"count":2.5,"name":"a"})", R"(field "count": expected Int, found 2.5)"},
      {R"({"count":9223372036854775808,"name":"a"})", "expected Int, found 9223372036854775808"},
      {R"({"count":1,"name":true})", R"(field "name": expected String, found true)"},
      {R"({"count":1,"name":NaN})", "expected String, found NaN"},
      {R"({"count":1,"name":[]})", "expected String, found []"},
      {R"({"count":1,"name":[97,256]})", "expected String, found [97,256]"},
      {R"({"count":1,"name":["97"]})", "expected String"},
      {R"({"count":Infinity,"name":"a"})", "expected Int, found Infinity"},
      {R"({"count":1,"name":"a","x":-NaN})", "invalid JSON"},
      {R"({"count":1,"name":"a","x":"\ud83d\q"})", "invalid escape"},
      {"{\"count\":1,\"name\":\"a\",\"x\":\xE9}", "invalid JSON"},
      {R"({"cuont":1,"name":"a"})", R"(found no such field; the nearest is "cuont")"},
      {R"({"count":1,"count":2,"name":"a"})", "occurs twice"},
      {R"({"count":1,"name":"a"} x)", "the end of the line after the object, found x"},
      {R"({"count":1,"name":"a"}})", "the end of the line after the object"},
      {R"({"count":1,"name":"a)", "cut short"},
      {R"({"count":1,"name":"a")", "cut short"},
      {R"({"count":1,"x":{})", "cut short"},
      {R"({"count":01,"name":"a"})", "invalid JSON"},
      {R"({"count":1,"name":"a","x":tru})", "invalid JSON at: tru}"},
      {R"({"count":1,"name":"a","x":[1,]})", "invalid JSON"},
      {R"({"count":1,"name":"a","x":"\q"})", "invalid escape"},
      {"{\"count\":1,\"name\":\"\xE9\"}", "--encoding"},
      {"{\"count\":1,\"name\":\"\x95\\x\"}", "--encoding"},
      {"[1]", "expected a JSON object, found [1]"},
      {"{\"x\":" + std::string(1000, '[') + std::string(1000, ']') + "}", "more than 1000 deep"},
  };
  for (const auto& [line, message] : cases) {
    const auto is_refusal = AllOf(StartsWith("t:2: "), HasSubstr(message));
    EXPECT_THAT(read_all(kGoodLine + line, two_inputs()), ElementsAre("1 \"a\"", is_refusal));

    Lines skipped;
    const ReadOptions options{.skip = [&](const std::string& why) { skipped.push_back(why); }};
    EXPECT_THAT(read_all(kGoodLine + line + "\n" + kGoodLine, two_inputs(), options),
                ElementsAre("1 \"a\"", "1 \"a\""));
    EXPECT_THAT(skipped, ElementsAre(is_refusal, is_refusal));  // once per reading
  }
}

TEST(Json, AnArrayMustBeWellFormed) {
  const Inputs inputs{{"a", kInt}};
  EXPECT_THAT(read_all(R"([{"a":1},)", inputs), ElementsAre("1", HasSubstr("no closing ]")));
  EXPECT_THAT(read_all(R"([{"a":1} {"a":2}])", inputs), ElementsAre("1", HasSubstr("a comma")));
  EXPECT_THAT(read_all(R"([{"a":1},])", inputs), ElementsAre("1", HasSubstr("a JSON object")));
}

TEST(Json, AStrayElementIsSkippedAlone) {
  Lines skipped;
  const ReadOptions options{.skip = [&](const std::string& why) { skipped.push_back(why); }};
  EXPECT_THAT(read_all(R"([{"a":1},null,[{"a":9}],"{",{"a":2}])", {{"a", kInt}}, options),
              ElementsAre("1", "2"));
  skipped.resize(3);  // those of the first reading
  EXPECT_THAT(skipped, ElementsAre("t:1: expected a JSON object, found null",
                                   R"(t:1: expected a JSON object, found [{"a":9}])",
                                   R"(t:1: expected a JSON object, found "{")"));
}

TEST(Json, AnOptionalRecordHasALayoutOfItsOwn) {
  const Inputs inputs{{"p", maybe_in_place(point())}};
  const std::string lines = "{\"p\":{\"x\":1}}\n{\"p\":null}\n{\"p\":{\"x\":2}}\n{}\n";
  const std::string one = R"({"x":1,"label":null})";
  const std::string two = R"({"x":2,"label":null})";
  EXPECT_THAT(read_all(lines + lines, inputs),
              ElementsAre(one, "null", two, "null", one, "null", two, "null"));
  for (const char* line : {R"({"p":{"x":1}})", R"({"p":null})"}) {
    JsonTokenizer tokenizer;
    for (const LayoutStep& step : layout_of(tokenizer.tokenize(line), inputs.schema())) {
      EXPECT_NE(step.action, Action::Compound) << line;
    }
  }
}

TEST(Json, CountsTheLinesOfPrettyObjects) {
  EXPECT_THAT(read_all("{\n \"a\": 1\n}\n{\n \"a\": 2\n}\n\n{\n \"a\": []\n}\n", {{"a", kInt}}),
              ElementsAre("1", "2", R"(t:8: field "a": expected Int, found [] (lines 8-10))"));
}

TEST(Json, NamesThePathInsideAValue) {
  EXPECT_THAT(read_all(R"({"a":[{"tag":"Stop"},{"contents":{"x":true},"tag":"Move"}]})",
                       {{"a", list(command())}}),
              ElementsAre(R"(t:1: field "a[1].contents.x": expected Int, found true)"));
  EXPECT_THAT(read_all(R"({"a":"low"})", {{"a", level()}}),
              ElementsAre(R"(t:1: field "a": expected Level (one of "Low", "High"), found "low")"));
}

TEST(Json, AKeyWithDotsWinsOverNesting) {
  EXPECT_THAT(read_all(R"({"a":null} {"a":{"b":1}} {"a":{"b":1},"a.b":2} {"a":{}})",
                       {{"a.b", maybe(kInt)}}),
              ElementsAre("null", "1", "2", "null"));
}

TEST(Json, InputsMayShareAField) {
  const Inputs inputs{{"p", point()}, {"p.x", kDouble}, {"p.x", kInt}};
  EXPECT_THAT(read_all("{\"p\":{\"x\":1}}\n{\"p\":{\"x\":2}}\n", inputs),
              ElementsAre(R"({"x":1,"label":null} 1 1)", R"({"x":2,"label":null} 2 2)"));
}

TEST(Json, AnOptionalInputIsAbsentRatherThanBad) {
  EXPECT_THAT(read_all("{\"a\":1}\n{}\n{\"a\":\"x\"}\n{\"a\":2}\n{}\n", {{"a?", kInt}}),
              ElementsAre("1", "absent", "absent", "2", "absent"));
}

TEST(Json, TheLineLimitHoldsOnEveryPath) {
  const ReadOptions options{.max_line_length = 20};
  const std::string zeros(30, '0');
  for (const std::string& line : {"{\"a\":1." + zeros + "}\n", "{\"a\":\"" + zeros, zeros}) {
    EXPECT_THAT(read_all("{\"a\":1}\n" + line, {{"a", kDouble}}, options),
                ElementsAre("1", HasSubstr("t:2: the line is longer than 20 bytes")));
  }
}

TEST(Json, ALongRecordIsSkippedAlone) {
  const std::string x(30, 'x');
  for (const std::string& text : {
           "{\"a\":1}\n{\"a\":9,\"x\":\"\\\"}" + x + "\"}\r\n{\"a\":2}\n",
           "{\"a\":1}\n{\"a\":9,\"x\":\"" + x + "\n{\"a\":2}\n",
           "{\"a\":1}\n{\"a\":9} " + x + "\n{\"a\":2}\n",
           "{\"a\":1}\n" + x + "{\"a\":9}\n{\"a\":2}\n",
           "{\"a\":1}\n{\n \"x\": \"" + x + "\",\n \"y\":\n {\"a\":9}\n}\n{\"a\":2}\n",
           "[{\"a\":1},\n{\"x\":\"" + x + R"(","y":[{"a":9}]},{"a":2}])",
       }) {
    Lines skipped;
    const ReadOptions options{.max_line_length = 20,
                              .skip = [&](const std::string& why) { skipped.push_back(why); }};
    EXPECT_THAT(read_all(text, {{"a", kInt}}, options), ElementsAre("1", "2")) << text;
    const auto is_refusal = AllOf(StartsWith("t:2: "), HasSubstr("--max-line-length"));
    EXPECT_THAT(skipped, ElementsAre(is_refusal, is_refusal)) << text;  // once per reading
  }
}

TEST(Json, BadTextThatNothingReadsCostsNothing) {
  for (const std::string bad :
       {"caf\xE9", "\xF0\x9F", R"(\ud83d)", R"(\ude00)", R"(\ud83d\u0041)", R"(\ud83d\\ude00)"}) {
    const std::string string = '"' + bad + '"';
    for (const std::string& unread :
         {"\"x\":" + string, string + ":1", fmt::format(R"("x":[{{{0}:{0}}}])", string)}) {
      const std::string line = fmt::format(R"({{{0},"p":{{{0},"s":"{1}"}}}})"
                                           "\n",
                                           unread, R"(\ud83d\ude00\ufffd\\ud83d)");
      EXPECT_EQ(read_all(line + line, {{"p.s", kString}}), Lines(2, "\"😀\uFFFD\\\\ud83d\""))
          << line;
    }
  }
}

TEST(Json, BadTextThatIsReadIsRefusedOrReplaced) {
  const std::tuple<std::string, Type, std::string, std::string> cases[] = {
      {"\"\xE9t\xE9\"", kString, "not UTF-8", "\"\uFFFDt\uFFFD\""},
      {"\"\xF0\x9F\x98!\xC0\x80\"", maybe(kString), "not UTF-8", "\"\uFFFD!\uFFFD\uFFFD\""},
      {R"(["a","\ud83d"])", list(kString), "half of a surrogate", "[\"a\",\"\uFFFD\"]"},
      {R"({"\udc00":1})", map(kString, kInt), "half of a surrogate", "{\"\uFFFD\":1}"},
      {"[97,255]", kString, "not UTF-8", "\"a\uFFFD\""},
  };
  for (const auto& [value, type, problem, replaced] : cases) {
    const std::string line = "{\"a\":" + value + "}\n";
    EXPECT_THAT(read_all(line, {{"a", type}}),
                ElementsAre(AllOf(StartsWith("t:1: field \"a"), HasSubstr(problem),
                                  HasSubstr("--replace-bad-text"))));
    EXPECT_EQ(read_all(line + line, {{"a", type}}, {.replaces_bad_text = true}),
              Lines(2, replaced));
  }
}

TEST(Json, AKeyInAnotherEncodingIsNotTakenForAMissingOne) {
  EXPECT_THAT(read_all("{\"th\xE9\":1}\n{\"caf\xE9\":1}\n", {{"café", maybe(kInt)}}),
              ElementsAre("null", HasSubstr("t:2: field \"café\": the text is not UTF-8")));
}

TEST(Json, TakesPythonsNumbers) {
  const std::string line = R"({"a": NaN, "b": [Infinity, -Infinity], "c": -Infinity, "x": [NaN]})"
                           "\n";
  EXPECT_EQ(read_all(line + line, {{"a", kDouble}, {"b", list(kDouble)}, {"c", maybe(kDouble)}}),
            Lines(2, R"(null ["+inf","-inf"] "-inf")"));
}

TEST(Json, ANumberOrAnArrayOfBytesIsAString) {
  for (const Type type : {kString, maybe(kString)}) {
    EXPECT_THAT(read_all("{\"a\":7}\n{\"a\":-1.50e3}\n{\"a\":12345678901234567890123}\n"
                         "{\"a\":[195,169,10]}\n",
                         {{"a", type}}),
                ElementsAre(R"("7")", R"("-1.50e3")", R"("12345678901234567890123")", R"("é\n")"));
  }
}

TEST(Json, TheCensusNamesWhatNeverOccurs) {
  const Inputs inputs{
      {"stauts", maybe(kInt)}, {"http.cdoe", maybe(kInt)}, {"reqeust.id", maybe(kInt)},
      {"late", maybe(kInt)},   {"empty", maybe(kInt)},     {"eror", maybe(kInt)},
      {"p", point()}};
  FieldCensus census(inputs.schema());
  const auto warnings_after = [&](const std::string& text) {
    read_all(text, inputs, {.census = &census});
    Lines warnings;
    census.report([&](const std::string& warning) { warnings.push_back(warning); });
    return warnings;
  };
  const auto names = [](const std::string& field, const std::string& ending) {
    return AllOf(HasSubstr("field \"" + field + '"'), ::testing::EndsWith(ending));
  };
  EXPECT_EQ(warnings_after(""), Lines{});
  EXPECT_THAT(warnings_after(R"({"status":1,"http":{"code":1},"request":{"id":1},"p":{"x":1}})"
                             R"({"late":1,"empty":null,"p":{"x":1}})"),
              ElementsAre(names("stauts", "\"status\""), names("http.cdoe", "\"http.code\""),
                          names("reqeust.id", "\"request\""), names("eror", "Nothing")));
  EXPECT_THAT(warnings_after(R"({"error":1,"p":{"x":1,"lable":""}})"),
              ElementsAre(names("eror", "\"error\""), names("p.label", "\"p.lable\"")));
  EXPECT_EQ(warnings_after(R"({"new":1,"p":{"x":1}})"), Lines{});
}

}  // namespace
}  // namespace lola::testing
