#include "io/row_writer.h"

#include "io/csv_writer.h"
#include "io/json_writer.h"
#include "io/shapes.h"
#include "io/simd.h"

namespace lola {
namespace {

constexpr size_t kCopyBlock = 64;
constexpr size_t kMostCombinations = 64;

std::string spelled(std::string_view name, Format format) {
  TextBuilder out;
  (format == Format::Json ? write_json_string : write_csv_text)(out, name);
  return std::string(out.view());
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

RowWriter::RowWriter(std::span<const Field> outputs, Format format)
    : format_(format), has_one_output_(outputs.size() == 1) {
  if (format == Format::Json) {
    plan_object(outputs, 0);
  } else {
    for (const Field& output : outputs) {
      const bool is_last = &output == &outputs.back();
      header_ += spelled(output.name, format) + (is_last ? '\n' : ',');
      plan_value(output.slot);
      if (!is_last) plan_text(",");
    }
  }
  plan_text("\n");
  end_piece(Form::None, {});
}

void RowWriter::plan_text(std::string_view text) {
  for (std::string& start : texts_) start += text;
}

void RowWriter::plan_choice(Slot slot, const std::vector<std::string>& spellings) {
  if (spellings.size() == 1) return plan_text(spellings[0]);
  if (texts_.size() * spellings.size() > kMostCombinations) end_piece(Form::None, {});
  choices_.push_back({slot.offset, texts_.size(), slot.shape->kind == Kind::Bool});
  const std::vector<std::string> starts = std::exchange(texts_, {});
  for (const std::string& spelling : spellings) {
    for (const std::string& start : starts) texts_.push_back(start + spelling);
  }
}

void RowWriter::plan_object(std::span<const Field> fields, size_t offset) {
  plan_text("{");
  for (const Field& field : fields) {
    if (&field != fields.data()) plan_text(",");
    plan_text(spelled(field.name, format_) + ':');
    plan_value({field.slot.shape, offset + field.slot.offset});
  }
  plan_text("}");
}

void RowWriter::plan_value(Slot slot) {
  const Shape& shape = *slot.shape;
  if (shape.kind == Kind::Bool) return plan_choice(slot, {"false", "true"});
  if (shape.kind == Kind::Int) return end_piece(Form::Int, slot);
  if (is_enumeration(shape)) {
    std::vector<std::string> names;
    names.reserve(shape.variants.size());
    for (const Variant& variant : shape.variants) names.push_back(spelled(variant.name, format_));
    return plan_choice(slot, names);
  }
  if (format_ == Format::Csv) return end_piece(has_one_output_ ? Form::OnlyCell : Form::Cell, slot);
  if (is_record(shape)) return plan_object(shape.variants[0].fields, slot.offset);
  end_piece(shape.kind == Kind::Double ? Form::Double : Form::Json, slot);
}

void RowWriter::end_piece(Form form, Slot slot) {
  pieces_.push_back({std::exchange(choices_, {}),
                     std::vector<Fragment>(texts_.begin(), texts_.end()), form, slot});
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
    if (piece.form != Form::None) write_value(out, piece, at(row, piece.slot.offset));
  }
}

void RowWriter::write_value(TextBuilder& out, const Piece& piece, const void* value) {
  if (piece.form == Form::Int) return write_int(out, *static_cast<const Int*>(value));
  if (piece.form == Form::Double) return write_json_double(out, *static_cast<const double*>(value));
  if (piece.form == Form::Json) return write_json(out, *piece.slot.shape, value);
  const size_t start = out.size();
  write_csv_cell(out, *piece.slot.shape, value);
  if (piece.form == Form::OnlyCell && out.size() == start) out << "\"\"";
}

}  // namespace lola
