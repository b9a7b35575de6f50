#include "traces/reading.h"

#include <gtest/gtest.h>

#include "formats/reader.h"
#include "lola/fault.h"

namespace lola::testing {

Lines drain(EventReader& reader, const Inputs& inputs) {
  Lines lines;
  Event events[3];
  try {
    while (const size_t count =
               reader.try_read({events, sizeof(Event), std::size(events)}).value_or(0)) {
      for (size_t i = 0; i < count; ++i) lines.push_back(inputs.describe(events[i]));
    }
  } catch (const BadTrace& bad) {
    lines.push_back(bad.message);
  }
  return lines;
}

Lines read_all(const std::string& text, const Inputs& inputs, const ReadOptions& options) {
  const auto read = [&](size_t piece) {
    return drain(*open_reader(source_of(text, piece), inputs.schema(), options), inputs);
  };
  Lines lines = read(SIZE_MAX);
  EXPECT_EQ(read(1), lines) << "byte by byte";
  return lines;
}

}  // namespace lola::testing
