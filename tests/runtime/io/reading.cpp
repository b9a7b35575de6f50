#include "io/reading.h"

#include <gtest/gtest.h>

#include "lola/fault.h"

namespace lola::testing {
namespace {

class TextSource : public ByteSource {
 public:
  TextSource(std::string text, size_t piece, bool is_live)
      : text_(std::move(text)), piece_(piece), is_live_(is_live) {}

  size_t read(std::span<char> into) override {
    EXPECT_TRUE(is_ready()) << "this read would block";
    const size_t count = text_.copy(into.data(), std::min(into.size(), piece_), position_);
    position_ += count;
    return count;
  }
  bool is_ready() override { return !is_live_ || position_ < text_.size(); }
  std::string name() const override { return "t"; }

 private:
  std::string text_;
  size_t piece_;
  bool is_live_;
  size_t position_ = 0;
};

}  // namespace

std::unique_ptr<ByteSource> source_of(std::string text, size_t piece, bool is_live) {
  return std::make_unique<TextSource>(std::move(text), piece, is_live);
}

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
