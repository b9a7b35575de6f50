#include "traces/filter.h"

#include <fmt/format.h>

#include <cstring>
#include <string>
#include <vector>

#include "lola/fault.h"

namespace lola {
namespace {

class FilteredSource : public ByteSource {
 public:
  FilteredSource(std::unique_ptr<ByteSource> source, ChooseFilter choose)
      : source_(std::move(source)), choose_(std::move(choose)) {}

  size_t read(std::span<char> into) override {
    while (!has_result()) {
      if (is_transparent()) return source_->read(into);
      if (!convert()) pull();
    }
    if (output_.empty() && complaint_) throw BadTrace(fmt::format("{}: {}", name(), *complaint_));
    const size_t count = output_.copy(into.data(), into.size());
    output_.remove_prefix(count);
    return count;
  }

  // Input at hand may be too little to give any output, so the only way to know is to convert it.
  bool is_ready() override {
    while (!has_result()) {
      if (is_transparent()) return source_->is_ready();
      if (convert()) continue;
      if (!source_->is_ready()) return false;
      pull();
    }
    return true;
  }

  std::string name() const override { return source_->name(); }

 private:
  static constexpr size_t kHeadSize = 16;
  static constexpr size_t kChunkSize = size_t{1} << 16;

  bool has_result() const { return !output_.empty() || is_finished_; }
  bool is_transparent() const { return filter_ && *filter_ == nullptr; }

  void pull() {
    const size_t held = input_.size();
    if (held > 0) std::memmove(input_storage_.data(), input_.data(), held);
    input_storage_.resize(held + (filter_ ? kChunkSize : kHeadSize));
    const size_t count = source_->read(std::span(input_storage_).subspan(held));
    input_ = {input_storage_.data(), held + count};
    is_drained_ = count == 0;
    if (!filter_) filter_ = choose_(input_, is_drained_);
    if (is_transparent()) {
      output_ = input_;
      is_finished_ = is_drained_;
    }
  }

  // False if it needs more input.
  bool convert() {
    if (!filter_) return false;
    output_storage_.resize(kChunkSize);
    std::span<char> room = output_storage_;
    const size_t held = input_.size();
    try {
      (*filter_)->convert(input_, room);
      if (input_.size() == held && room.size() == kChunkSize) {
        if (!is_drained_) return false;
        (*filter_)->finish(input_, room);
        is_finished_ = true;
      }
    } catch (const CorruptInput& error) {
      complaint_ = error.what();
      is_finished_ = true;
    }
    output_ = {output_storage_.data(), room.data()};
    return true;
  }

  std::unique_ptr<ByteSource> source_;
  ChooseFilter choose_;
  std::optional<std::unique_ptr<Filter>> filter_;
  std::vector<char> input_storage_;
  std::vector<char> output_storage_;
  std::string_view input_;
  std::string_view output_;
  bool is_drained_ = false;
  bool is_finished_ = false;
  std::optional<std::string> complaint_;  // raised once the output before it has been read
};

}  // namespace

std::unique_ptr<ByteSource> filtered(std::unique_ptr<ByteSource> source, ChooseFilter choose) {
  return std::make_unique<FilteredSource>(std::move(source), std::move(choose));
}

}  // namespace lola
