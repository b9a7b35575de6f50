#include "traces/text_source.h"

#include <algorithm>
#include <stdexcept>

namespace lola::testing {
namespace {

class TextSource : public ByteSource {
 public:
  TextSource(std::string text, size_t piece, bool is_live)
      : text_(std::move(text)), piece_(piece), is_live_(is_live) {}

  size_t read(std::span<char> into) override {
    if (!is_ready()) throw std::logic_error("this read would block");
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

}  // namespace lola::testing
