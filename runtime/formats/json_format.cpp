#include "formats/json_format.h"

#include "core/shapes.h"
#include "formats/json_writer.h"
#include "text/strings.h"
#include "traces/row_writer.h"

namespace lola {
namespace {

constexpr std::string_view kJsonExtensions[] = {".json", ".jsonl", ".ndjson"};

TraceFormat::Likeness recognise_json(std::string_view sample, bool may_grow) {
  using enum TraceFormat::Likeness;
  if (sample.starts_with('{')) return Certain;
  if (!sample.starts_with('[')) return None;
  const std::string_view inside = trimmed(sample.substr(1));
  if (inside.empty()) return may_grow ? Unknown : Certain;
  return inside[0] == '{' || inside[0] == ']' ? Certain : None;
}

void write_double_field(TextBuilder& out, const Shape& /*shape*/, const void* value) {
  write_json_double(out, *static_cast<const double*>(value));
}

void plan_object(RowWriter& writer, std::span<const Field> fields, size_t offset) {
  writer.plan_text("{");
  for (const Field& field : fields) {
    if (&field != fields.data()) writer.plan_text(",");
    writer.plan_text(RowWriter::spelled(field.name, write_json_string) + ':');
    const Shape& shape = *field.slot.shape;
    if (is_record(shape)) {
      plan_object(writer, shape.variants[0].fields, offset + field.slot.offset);
    } else {
      writer.plan_value({&shape, offset + field.slot.offset}, write_json_string,
                        shape.kind == Kind::Double ? write_double_field : write_json);
    }
  }
  writer.plan_text("}");
}

void plan_json_rows(RowWriter& writer, std::span<const Field> outputs) {
  plan_object(writer, outputs, 0);
}

}  // namespace

constinit const TraceFormat kJsonFormat{"JSON", kJsonExtensions, recognise_json, json_records,
                                        plan_json_rows};

}  // namespace lola
