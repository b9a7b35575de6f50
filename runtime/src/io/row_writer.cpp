#include "io/row_writer.h"

#include "io/csv_writer.h"
#include "io/json_writer.h"
#include "io/shapes.h"

namespace lola {
namespace {

constexpr size_t kCopyBlock = 32;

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

RowWriter::RowWriter(std::span<const Field> outputs, Format format) : format_(format) {
  if (format == Format::Json) {
    plan_object(outputs, 0);
  } else {
    for (const Field& output : outputs) {
      plan_value(output.slot);
      unplaced_ = &output == &outputs.back() ? "" : ",";
      header_ += spelled(output.name, format) + unplaced_;
    }
    header_ += '\n';
  }
  ending_ = Fragment(std::exchange(unplaced_, {}) + '\n');
}

void RowWriter::plan_object(std::span<const Field> fields, size_t offset) {
  unplaced_ += '{';
  for (const Field& field : fields) {
    if (&field != fields.data()) unplaced_ += ',';
    unplaced_ += spelled(field.name, format_) + ':';
    plan_value({field.slot.shape, offset + field.slot.offset});
  }
  unplaced_ += '}';
}

void RowWriter::plan_value(Slot slot) {
  const Shape& shape = *slot.shape;
  const bool is_json = format_ == Format::Json;
  if (is_json && is_record(shape)) return plan_object(shape.variants[0].fields, slot.offset);

  const std::string before = std::exchange(unplaced_, {});
  Piece piece{is_json ? Piece::Form::Json : Piece::Form::Cell, slot, {Fragment(before)}};
  if (shape.kind == Kind::Bool) {
    piece = {Piece::Form::Bool, slot, {Fragment(before + "false"), Fragment(before + "true")}};
  } else if (is_enumeration(shape)) {
    piece = {Piece::Form::Constructor, slot, {}};
    for (const Variant& variant : shape.variants) {
      piece.texts.emplace_back(before + spelled(variant.name, format_));
    }
  } else if (shape.kind == Kind::Int) {
    piece.form = Piece::Form::Int;
  } else if (shape.kind == Kind::Double && is_json) {
    piece.form = Piece::Form::Double;
  }
  pieces_.push_back(std::move(piece));
}

void RowWriter::write(TextBuilder& out, const void* row) const {
  const size_t start = out.size();
  for (const Piece& piece : pieces_) {
    const void* value = at(row, piece.slot.offset);
    if (piece.form == Piece::Form::Bool) {
      piece.texts[*static_cast<const bool*>(value) ? 1 : 0].write(out);
      continue;
    }
    const Shape& shape = *piece.slot.shape;
    piece.texts[piece.form == Piece::Form::Constructor ? tag_of(shape, value) : 0].write(out);
    switch (piece.form) {
      case Piece::Form::Int:
        write_int(out, *static_cast<const Int*>(value));
        break;
      case Piece::Form::Double:
        write_json_double(out, *static_cast<const double*>(value));
        break;
      case Piece::Form::Json:
        write_json(out, shape, value);
        break;
      case Piece::Form::Cell:
        write_csv_cell(out, shape, value);
        break;
      default:
        break;
    }
  }
  // A lone Nothing in CSV, which as a blank line would be no row at all.
  if (out.size() == start && format_ == Format::Csv) out << "\"\"";
  ending_.write(out);
}

}  // namespace lola
