// Compression, encodings and formats, and that none of them holds back a live event.

#include <gmock/gmock.h>
#include <zlib.h>
#include <zstd.h>

#include "formats/csv_format.h"
#include "formats/json_format.h"
#include "formats/reader.h"
#include "traces/reading.h"

namespace lola::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

std::string gzip(std::string text) {
  std::string packed(text.size() + 100, '\0');
  z_stream stream{.next_in = reinterpret_cast<Bytef*>(text.data()),
                  .avail_in = static_cast<uInt>(text.size()),
                  .next_out = reinterpret_cast<Bytef*>(packed.data()),
                  .avail_out = static_cast<uInt>(packed.size())};
  deflateInit2(&stream, 6, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY);
  deflate(&stream, Z_FINISH);
  deflateEnd(&stream);
  return packed.substr(0, stream.total_out);
}

std::string zstd(const std::string& text) {
  std::string packed(ZSTD_compressBound(text.size()), '\0');
  packed.resize(ZSTD_compress(packed.data(), packed.size(), text.data(), text.size(), 3));
  return packed;
}

std::string utf16(std::u16string_view text, std::endian order) {
  std::string bytes;
  for (const char16_t unit : text) {
    const char low = static_cast<char>(unit);
    const char high = static_cast<char>(unit >> 8);
    bytes += order == std::endian::little ? std::string{low, high} : std::string{high, low};
  }
  return bytes;
}

const Inputs& one_input() {
  static const Inputs inputs{{"a", kString}};
  return inputs;
}

TEST(Detection, GivesTheFirstEventWithoutWaitingForMore) {
  for (const std::string& text : {
           std::string("a\n😀\n"),
           std::string("{\"a\":\"😀\"}\n"),
           std::string("[{\"a\":\"😀\"}"),
           gzip("a\n") + gzip("😀\n"),
           zstd("a\n") + zstd("😀\n"),
           std::string("P*M\x18\0\0\0\0", 8) + zstd("a\n😀\n"),
           std::string("_*M\x18\2\0\0\0hi", 10) + zstd("a\n") + std::string("W*M\x18\0\0\0\0", 8) +
               zstd("😀\n"),
           std::string(10'000, '\n') + "{\"a\":\"😀\"}\n",
           utf16(u"\uFEFFa\r\n😀\r\n", std::endian::little),
           utf16(u"a\n😀\n", std::endian::big),
           gzip(utf16(u"\uFEFF{\"a\":\"😀\"}\n", std::endian::big)),
       }) {
    for (const size_t piece : {1, 1000}) {
      const auto reader = open_reader(source_of(text, piece, true), one_input().schema(), {});
      EXPECT_THAT(drain(*reader, one_input()), ElementsAre("\"😀\""));
    }
  }
}

TEST(Detection, UnpacksMoreThanABufferHolds) {
  const std::string value(300'000, 'x');
  const std::string text = "a\n" + value + "\n";
  EXPECT_TRUE(read_all(gzip(text), one_input()) == Lines{'"' + value + '"'});
  EXPECT_TRUE(read_all(zstd(text), one_input()) == Lines{'"' + value + '"'});
}

TEST(Detection, RefusesWhatIsCutOrDamaged) {
  for (const std::string& whole : {gzip("y\n"), zstd("y\n"), utf16(u"y\n", std::endian::little)}) {
    EXPECT_THAT(read_all(whole.substr(0, whole.size() - 1), {}).back(), HasSubstr("is cut short"));
  }
  EXPECT_THAT(read_all(gzip("a\nx\n") + "junk", one_input()),
              ElementsAre("\"x\"", HasSubstr("damaged")));
}

TEST(Detection, PassesZerosAfterGzipData) {
  const std::string zeros(512, '\0');
  EXPECT_THAT(read_all(gzip("a\nx\n") + zeros + gzip("y\n") + zeros, one_input()),
              ElementsAre("\"x\"", "\"y\""));
  EXPECT_THAT(read_all(gzip("a\nx\n") + zeros + "junk", one_input()),
              ElementsAre("\"x\"", HasSubstr("damaged")));
}

TEST(Detection, NamesWhatItCannotUnpack) {
  EXPECT_THAT(read_all("\3757zXZ", one_input()), ElementsAre(HasSubstr("t: this is xz data")));
  EXPECT_THAT(read_all("PK\3\4...", one_input()), ElementsAre(HasSubstr("a workbook")));
  EXPECT_THAT(read_all("PK\nx\n", {{"PK", kString}}), ElementsAre("\"x\""));
}

TEST(Detection, TakesANamedEncoding) {
  EXPECT_THAT(read_all("{\"a\":\"\xE4\xE0\"}", one_input(), {.encoding = "windows-1251"}),
              ElementsAre("\"да\""));
}

TEST(Detection, KeepsTheLastLetterOfAComposingEncoding) {
  EXPECT_THAT(read_all("a\nSaigon", one_input(), {.encoding = "windows-1258"}),
              ElementsAre("\"Saigon\""));
}

TEST(Detection, WhatCannotBeDecodedMattersOnlyWhereItIsRead) {
  const std::pair<std::string, std::string> cases[] = {
      {utf16(u"a,b\nx,\xD83D\n\xD83Dy,\n", std::endian::little), ""},
      {"a,b\nx,\x81\n\x81y,\n", "windows-1252"},
      {"{\"a\":\"x\",\"b\":\"\xFF\"}\n\n{\"a\":\"\xFFy\"}\n", "utf-8"},
  };
  for (const auto& [text, encoding] : cases) {
    EXPECT_THAT(
        read_all(text, one_input(), {.encoding = encoding, .warn = [](const std::string&) {}}),
        ElementsAre("\"x\"", HasSubstr("t:3: field \"a\": the text is not valid in its")));
    EXPECT_THAT(read_all(text, one_input(), {.encoding = encoding, .replaces_bad_text = true}),
                ElementsAre("\"x\"", "\"\uFFFDy\""));
  }
}

TEST(Detection, TheFlagBeatsTheDataWhichBeatsTheSpecification) {
  const auto not_json = ElementsAre(HasSubstr("expected a JSON object"));
  EXPECT_THAT(read_all("a,b\nx,y\n", one_input(), {.format = &kJsonFormat}), not_json);
  EXPECT_THAT(read_all("a,b\nx,y\n", one_input(), {.assumed_format = &kJsonFormat}),
              ElementsAre("\"x\""));
  EXPECT_THAT(read_all(R"({"a":"x"})", one_input(), {.assumed_format = &kCsvFormat}),
              ElementsAre("\"x\""));
  EXPECT_THAT(read_all("a\nx\n", one_input(), {.assumed_format = &kJsonFormat}), not_json);
}

}  // namespace
}  // namespace lola::testing
