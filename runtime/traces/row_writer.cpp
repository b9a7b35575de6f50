#include "traces/row_writer.h"

#include "core/shapes.h"
#include "traces/numbers.h"
#include "traces/simd.h"

namespace lola {
namespace {

constexpr size_t kCopyBlock = 64;
constexpr size_t kMostCombinations = 64;

void write_int_field(TextBuilder& out, const Shape& /*shape*/, const void* value) {
  write_int(out, *static_cast<const Int*>(value));
}

}  // namespace

RowWriter::Fragment::Fragment(std::string text) : size_(text.size()), padded_(std::move(text)) {
  padded_.append(kCopyBlock, '\0');
}

inline void RowWriter::Fragment::write(TextBuilder& out) const {
  const size_t size = size_;
  const char* from = padded_.data();
  char* to = out.room(size + kCopyBlock);
  for (size_t i = 0; i < size; i += kCopyBlock) std::memcpy(to + i, from + i, kCopyBlock);
  out.commit(to + size);
}

RowWriter::RowWriter(std::span<const Field> outputs, const TraceFormat& format) {
  format.plan_rows(*this, outputs);
  plan_text("\n");
  end_piece(nullptr, {});
}

std::string RowWriter::spelled(std::string_view text, WriteText write_text) {
  TextBuilder out;
  write_text(out, text);
  return std::string(out.view());
}

void RowWriter::plan_text(std::string_view text) {
  for (std::string& start : texts_) start += text;
}

void RowWriter::plan_choice(Slot slot, const std::vector<std::string>& spellings) {
  if (spellings.size() == 1) return plan_text(spellings[0]);
  if (texts_.size() * spellings.size() > kMostCombinations) end_piece(nullptr, {});
  choices_.push_back({slot.offset, texts_.size(), slot.shape->kind == Kind::Bool});
  const std::vector<std::string> starts = std::exchange(texts_, {});
  for (const std::string& spelling : spellings) {
    for (const std::string& start : starts) texts_.push_back(start + spelling);
  }
}

void RowWriter::plan_value(Slot slot, WriteText write_text, WriteValue write) {
  const Shape& shape = *slot.shape;
  if (shape.kind == Kind::Bool) return plan_choice(slot, {"false", "true"});
  if (!is_enumeration(shape))
    return end_piece(shape.kind == Kind::Int ? write_int_field : write, slot);
  std::vector<std::string> names;
  names.reserve(shape.variants.size());
  for (const Variant& variant : shape.variants) names.push_back(spelled(variant.name, write_text));
  plan_choice(slot, names);
}

void RowWriter::end_piece(WriteValue write, Slot slot) {
  pieces_.push_back({std::exchange(choices_, {}),
                     std::vector<Fragment>(texts_.begin(), texts_.end()), write, slot});
  texts_ = {""};
}

void RowWriter::write(TextBuilder& out, const void* row) const {
  for (const Piece& piece : pieces_) {
    size_t index = 0;
    for (const auto& [offset, stride, is_bool] : piece.choices) {
      const char* value = static_cast<const char*>(row) + offset;
      index += stride * (is_bool ? load<uint8_t>(value) : load<Tag>(value));
    }
    piece.texts[index].write(out);
    if (piece.write != nullptr) piece.write(out, *piece.slot.shape, at(row, piece.slot.offset));
  }
}

}  // namespace lola
