#include "lola/external_trace.h"

#include "helpers.h"

namespace lola {
namespace {

using namespace std::string_literals;
using testing::ElementsAre;
using testing::IsEmpty;

constexpr Input kSchema[] = {{"n", {&kIntShape, 0}}};

std::vector<Int> take(const std::unique_ptr<ExternalTrace>& trace, size_t most = SIZE_MAX) {
  std::vector<Int> events;
  for (Int event = 0; events.size() < most && trace->next(&event);) events.push_back(event);
  return events;
}

class ExternalTraceTest : public testing::Test {
 protected:
  std::unique_ptr<ExternalTrace> file(const std::string& name, std::string_view content) {
    return open_trace_file(context, folder.write(name, content), kSchema);
  }

  // An adapter that prints `output` and goes on with the shell commands `then`.
  std::unique_ptr<ExternalTrace> adapter(std::string_view output, const std::string& then = "") {
    const String command[] = {String("sh"), String("-c"), String("printf %s \"$0\"; " + then),
                              String(output)};
    return open_trace_command(context, command, kSchema);
  }

  TemporaryFolder folder;
  Context context{{}};
};

TEST_F(ExternalTraceTest, ReadsJsonLinesAndCsv) {
  for (const char* content : {"{\"n\":1,\"other\":0}\n{\"n\":2}", "other,n\n0,1\n0,2\n"}) {
    EXPECT_THAT(take(file("past", content)), ElementsAre(1, 2));
    EXPECT_THAT(take(adapter(content)), ElementsAre(1, 2));
  }
}

TEST_F(ExternalTraceTest, NothingIsAnEmptyPast) {
  EXPECT_THAT(take(file("past", "")), IsEmpty());
  EXPECT_THAT(take(adapter("")), IsEmpty());
}

TEST_F(ExternalTraceTest, ReadsMoreThanAPipeHolds) {
  const auto events = take(adapter("n\n", "seq 100000"));
  ASSERT_EQ(events.size(), 100'000);
  EXPECT_EQ(events.back(), 100'000);
}

TEST_F(ExternalTraceTest, AFileThatCannotBeReadIsAFault) {
  const auto reading = [&](const std::string& path) {
    return [=, this] { take(open_trace_file(context, path, kSchema)); };
  };
  EXPECT_THAT(reading(folder.path() + "/missing"), FaultsWith("/missing"));
  EXPECT_THAT(reading(folder.path()), FaultsWith(folder.path()));
  EXPECT_THAT(reading(folder.write("past", "") + "\0more"s), FaultsWith("NUL"));
}

TEST_F(ExternalTraceTest, AFailedAdapterIsNeverAnEmptyPast) {
  EXPECT_THAT([&] { take(adapter("", "echo offline >&2; exit 1")); },
              FaultsWith("status 1", "offline"));
}

TEST_F(ExternalTraceTest, ABadLineIsAFault) {
  EXPECT_THAT([&] { take(file("past.jsonl", "{\"n\":1}\n{\"n\":[]}\n")); },
              FaultsWith("past.jsonl", "2"));
  EXPECT_THAT([&] { take(adapter("", "echo confused >&2; echo {}; exec sleep 600")); },
              FaultsWith("adapter 'sh'", "it said: confused"));
}

TEST_F(ExternalTraceTest, ALineCutByAFailureIsNotAnEvent) {
  const auto trace = adapter("n\n12\n3", "exit 1");
  EXPECT_THAT(take(trace, 1), ElementsAre(12));
  EXPECT_THAT([&] { take(trace, 1); }, FaultsWith("status 1"));
}

TEST_F(ExternalTraceTest, WhatLiesPastTheLastEventAskedForDoesNotMatter) {
  const std::string good = "{\"n\":1}\n{\"n\":2}\n";
  EXPECT_THAT(take(file("past", good + "junk\xff\n"), 2), ElementsAre(1, 2));
  EXPECT_THAT(take(adapter(good + "junk\xff\n"), 2), ElementsAre(1, 2));
  EXPECT_THAT(take(adapter(good, "exit 1"), 2), ElementsAre(1, 2));
  EXPECT_THAT(take(adapter(good, "exec sleep 600"), 2), ElementsAre(1, 2));
}

}  // namespace
}  // namespace lola
