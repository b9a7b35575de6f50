#include <gmock/gmock.h>

#include "traces/reading.h"

namespace lola::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

const Inputs& three_inputs() {
  static const Inputs inputs{{"user_name", kString}, {"level", kDouble}, {"ok", kBool}};
  return inputs;
}

ReadOptions warning_into(Lines& warnings) {
  return {.warn = [&](const std::string& warning) { warnings.push_back(warning); }};
}

TEST(Csv, ReadsEveryDialect) {
  for (const char* text : {
           "user_name,level,ok\na,1.5,true\né,-2,false",
           "\uFEFFuser_name,level,ok\r\na,1.5,TRUE\r\n\r\n,,\r\né,-2,False\r\n",
           "user_name,level,ok\ra,1.5,yes\ré,-2,no\r",
           "sep=;\nok;level;user_name\n1;1,5;a\n0;-2,0;é\n",
           "Report, May\nSensors\t\t\n\nUser Name\tLEVEL \tOk\na\t1.5\tY\né\t-2\tN\n",
           "user_name, level, ok\na, 1.5, t\n\"é\", -2, f\n",
           "\"user_name\",level,ok\n\"a\",\"1,5\",\"1\"\n\"é\",\"-2\",\"0\"\n\"\",\"\",\"\"",
           "note|user_name|level|ok\n\"x\n|\"\"\"|a|+1.5|on\n\xFF|é|-.2e1|off\n",
           "user_name,level,ok\na,1.5,true\nuser_name,level,ok\né,-2,false\n",
       }) {
    EXPECT_THAT(read_all(text, three_inputs()), ElementsAre("\"a\" 1.5 true", "\"é\" -2 false"))
        << text;
  }
}

TEST(Csv, RefusesABadRowAfterTheEventsBeforeIt) {
  const std::pair<std::string, std::string> cases[] = {
      {"a,1", "t:4: expected 3 cells as in the header, found 2"},
      {"a,1,true,", "t:4: expected 3 cells as in the header, found 4"},
      {"a,,true", R"(t:4: field "level": expected Double, found an empty cell)"},
      {"a,1,2", R"(t:4: field "ok": expected Bool, found "2")"},
      {"\"a\"b,1,true", "t:4: text follows a cell's closing quote"},
      {"a,1,\"true", "t:4: the row is cut short"},
      {"\xCF\xF0\xE8,1,true", "--encoding"},
  };
  for (const auto& [row, message] : cases) {
    EXPECT_THAT(read_all("user_name,level,ok\n\"a\n\"\"\",1,1\n" + row + "\n", three_inputs()),
                ElementsAre(R"("a\n\"" 1 true)", HasSubstr(message)));
  }
}

TEST(Csv, ExplainsABadHeader) {
  EXPECT_THAT(
      read_all("Title\nuser_name,levl,ok\na,1,1\n", three_inputs()),
      ElementsAre(
          R"(t:2: field "level": expected Double, found no such column; the nearest is "levl")"));
  EXPECT_THAT(read_all("a,A,a\n1,2,3\n", {{"a", kInt}}), ElementsAre(HasSubstr("columns 1 and 3")));
  EXPECT_THAT(read_all("A,a\n1,2\n", {{"a", kInt}}), ElementsAre("2"));
}

TEST(Csv, NamesTheFlagForWhatIsNoSuchTable) {
  EXPECT_THAT(read_all("user_name:level:ok\na:1:1\n", three_inputs()),
              ElementsAre(HasSubstr("pass --delimiter")));
  EXPECT_THAT(read_all("Starting\n{\"level\":1,\"ok\":true}\n", three_inputs()),
              ElementsAre(HasSubstr("pass --format json")));
}

TEST(Csv, NamesMatchInAnyCaseOfAnyAlphabet) {
  EXPECT_THAT(read_all("TEMPÉRATURE,ГОРОД\n1,2\n", {{"température", kInt}, {"город", kInt}}),
              ElementsAre("1 2"));
}

TEST(Csv, WarnsIfTheTitleMayBeRows) {
  const Inputs inputs{{"a", kInt}, {"b", kInt}};
  Lines warnings;
  EXPECT_THAT(read_all("Report,\na,b\n3,4\n", inputs, warning_into(warnings)), ElementsAre("3 4"));
  EXPECT_EQ(warnings, Lines{});
  EXPECT_THAT(read_all("1,2\na,b\n3,4\n", inputs, warning_into(warnings)), ElementsAre("3 4"));
  EXPECT_THAT(warnings, Contains(HasSubstr("t:2: what stands above this header is skipped")));
}

TEST(Csv, AStrayQuoteCostsOnlyItsOwnLine) {
  const Inputs inputs{{"a", kInt}, {"b", kString}};
  for (const std::string end : {"\n", "\r\n", "\r"}) {
    std::string text;
    for (const char* line : {"a,b", "1,\"cut", "2,x", "3,\"y", "z\"", "4,\"cut", "5,w"}) {
      text += line + end;
    }
    Lines skipped;
    const ReadOptions options{.skip = [&](const std::string& why) { skipped.push_back(why); }};
    EXPECT_THAT(read_all(text, inputs, options),
                ElementsAre("2 \"x\"", HasSubstr("3 \"y\\"), "5 \"w\""));
    EXPECT_EQ(skipped.size(), 4);  // two per reading
  }
}

TEST(Csv, AnEmptyCellIsNothing) {
  const Inputs inputs{{"a", maybe(kInt)}, {"b", maybe(kString)}, {"c", maybe(kInt)}};
  Lines warnings;
  EXPECT_THAT(read_all("a,b\n1,\n,null\n,\nNULL,\"\"\n", inputs, warning_into(warnings)),
              ElementsAre("1 null null", "null \"null\" null", "null null null", "null null null"));
  EXPECT_THAT(warnings, Contains(HasSubstr("no column \"c\"")));
}

TEST(Csv, EmptyStringsMakeAnEventOnlyInQuotes) {
  Lines warnings;
  EXPECT_THAT(read_all("a,b\n,\n\"\",\n", {{"a", kString}}, warning_into(warnings)),
              ElementsAre("\"\""));
  EXPECT_THAT(warnings, Contains(HasSubstr("t:2: rows of empty cells are skipped")));
}

TEST(Csv, ARecordIsJsonInACellOrSpreadOverColumns) {
  const Lines expected{R"({"x":1,"label":"a"})", R"({"x":2,"label":null})"};
  const std::string cells =
      "p\n\"{\"\"x\"\":1,\"\"label\"\":\"\"a\"\"}\"\n\"{\"\"x\"\":2,\"\"label\"\":null}\"\n";
  for (const Type type : {point(), boxed(point())}) {
    EXPECT_EQ(read_all(cells, {{"p", type}}), expected);
    EXPECT_EQ(read_all("p.label,p.x\na,1\n,2\n", {{"p", type}}), expected);
  }
}

TEST(Csv, AnOptionalRecordIsNothingIfAllItsCellsAreEmpty) {
  for (const Type type : {maybe(point()), maybe_in_place(point()), boxed(maybe(point()))}) {
    EXPECT_THAT(read_all("n,p.x,p.label\n1,7,\n2,,\n3,,a\n", {{"n", kInt}, {"p", type}}),
                ElementsAre(R"(1 {"x":7,"label":null})", "2 null",
                            R"(t:4: field "p.x": expected Int, found an empty cell)"));
  }
}

TEST(Csv, ReadsLocalSignsAndSeparators) {
  EXPECT_THAT(
      read_all("n;x\n\u22123;\n1 234,5;\n1\u202F234\u00A0567;\n1'000;\n12 34;\n", {{"n", kDouble}}),
      ElementsAre("-3", "1234.5", "1234567", "1000", HasSubstr("found \"12 34\"")));
}

TEST(Csv, InputsMayShareAColumnOrBeAbsent) {
  EXPECT_THAT(read_all("a\n1\nx\n2\n", {{"a", kString}, {"a?", kInt}, {"b?", kInt}}),
              ElementsAre("\"1\" 1 absent", "\"x\" absent absent", "\"2\" 2 absent"));
}

TEST(Csv, AnAmbiguousNumberAsksForAFlag) {
  const Inputs number{{"n", kDouble}};
  const Inputs integer{{"n", kInt}};
  const auto asks = HasSubstr("--decimal");
  EXPECT_THAT(read_all("n,x\n\"1,200\",\n", number), ElementsAre(asks));
  EXPECT_THAT(read_all("n;x\n1.000;\n", integer), ElementsAre(asks));
  EXPECT_THAT(read_all("n;x\n1,5;\n1.200;\n", number), ElementsAre("1.5", asks));
  EXPECT_THAT(read_all("n;x\n1,200;\n1.234,5;\n", number), ElementsAre("1.2", "1234.5"));
  EXPECT_THAT(read_all("n;x\n1.200;\n", integer, {.decimal_mark = ','}), ElementsAre("1200"));
  EXPECT_THAT(read_all("n,x\n\"1,200\",\n\"1,20\",\n", integer, {.decimal_mark = '.'}),
              ElementsAre("1200", HasSubstr("expected Int")));
  EXPECT_THAT(read_all("n\n1,5\n", number), ElementsAre(HasSubstr("--delimiter")));
  EXPECT_THAT(read_all("n\n1,5\n", number, {.delimiter = ';'}), ElementsAre("1.5"));
}

TEST(Csv, GuessesWindows1252OnlyWithAWarning) {
  const Inputs inputs{{"a", kString}};
  EXPECT_THAT(read_all("a\ncaf\xE9\n", inputs), ElementsAre(HasSubstr("--encoding")));
  Lines warnings;
  EXPECT_THAT(read_all("a\ncaf\xE9 \x80\né \xE9\n", inputs, warning_into(warnings)),
              ElementsAre("\"café €\"", HasSubstr("--encoding")));
  EXPECT_THAT(warnings, Contains(HasSubstr("Windows-1252")));
}

TEST(Csv, BadTextMattersOnlyWhereItIsRead) {
  const std::string table = "a,p,x\n\xE9,\"{\"\"x\"\":1,\"\"u\"\":\"\"\xFF\\ud83d\"\"}\",\xFF\n";
  const std::string record = R"({"x":1,"label":null})";
  EXPECT_THAT(read_all(table, {{"p", point()}}), ElementsAre(record));
  EXPECT_THAT(read_all(table, {{"a", kString}}), ElementsAre(HasSubstr("--replace-bad-text")));
  EXPECT_THAT(read_all(table, {{"a", kString}, {"p", point()}}, {.replaces_bad_text = true}),
              ElementsAre("\"\uFFFD\" " + record));
}

TEST(Csv, FollowsALaterHeader) {
  const Inputs inputs{{"user", kString}, {"host", kString}};
  for (const std::string rest : {
           "user,host,x\nbob,h2,\n",
           "x,host,user\n,h2,bob\n",
           "\"Host\",\"X\",\"User\"\r\nh2,,bob\r\n",
           "host, user, x\nh2, bob,\n",
           "\uFEFF\"host\",user,x\nh2,bob,\n",
           "\uFEFFhost,other,user\nh2,,bob\n",
           "\uFEFFbob,h2,\n",
           "host,user\nh2,bob\n",
           "y,host,user,x\n,h2,bob,\n",
       }) {
    EXPECT_THAT(read_all("user,host,x\nann,h1,\n" + rest, inputs),
                ElementsAre(R"("ann" "h1")", R"("bob" "h2")"))
        << rest;
  }
  EXPECT_THAT(read_all("a,b\n1,2\nb,a\n3,4\nc,d,a\n0,5,6\n", {{"a", kInt}, {"b", maybe(kInt)}}),
              ElementsAre("1 2", "4 3", "6 null"));
}

TEST(Csv, ARowThatOnlyResemblesAHeaderIsAnEvent) {
  EXPECT_THAT(read_all("s\ns\n\uFEFFs\nt\n", {{"s", kString}}), ElementsAre("\"s\"", "\"t\""));
  EXPECT_THAT(read_all("a,b,c\nb,a,x\na,a,b\n", {{"a", kString}, {"b", kString}}),
              ElementsAre(R"("b" "a")", R"("a" "a")"));
  EXPECT_THAT(read_all("1,2\n2,1\n1,2\n", {{"1", kInt}}), ElementsAre("2", "1"));
  EXPECT_THAT(read_all("y,n\nn,y\n", {{"y", kBool}}), ElementsAre("false"));
  EXPECT_THAT(read_all("a,b\nb,a\n", {{"a", kString}}, {.has_one_header = true}),
              ElementsAre("\"b\""));

  Lines warnings;
  EXPECT_EQ(read_all("a,b\nb,a\n", {{"a", kString}}, warning_into(warnings)), Lines{});
  EXPECT_THAT(warnings, Contains(HasSubstr("--one-header")));
}

TEST(Csv, SkippingTellsABadRowFromABadHeader) {
  const ReadOptions options{.skip = [](const std::string&) {}};
  EXPECT_THAT(
      read_all("a,b,c\n1,2,3\noops,a,7\n4,5,6\nc,b,d\n7,8,9\n", {{"a", kInt}}, options),
      ElementsAre("1", "4", HasSubstr("t:5: field \"a\": expected Int, found no such column")));
}

TEST(Csv, ALongRowIsSkippedAlone) {
  for (const std::string& row : {
           std::string(30, 'x'),
           std::string(1'100'000, 'x'),
           '"' + std::string(30, 'x') + "\ninside\n\"",
           '"' + std::string(30, 'x'),
       }) {
    Lines skipped;
    const ReadOptions options{.max_line_length = 20,
                              .skip = [&](const std::string& why) { skipped.push_back(why); }};
    EXPECT_THAT(read_all("a\nx\n" + row + "\r\ny\n", {{"a", kString}}, options),
                ElementsAre("\"x\"", "\"y\""));
    const auto is_refusal = HasSubstr("t:3: the line is longer than 20 bytes");
    EXPECT_THAT(skipped, ElementsAre(is_refusal, is_refusal));  // once per reading
  }
}

}  // namespace
}  // namespace lola::testing
