#include "formats/csv_format.h"

#include "formats/csv_writer.h"
#include "traces/row_writer.h"

namespace lola {
namespace {

constexpr std::string_view kCsvExtensions[] = {".csv", ".tsv"};

TraceFormat::Likeness recognise_csv(std::string_view sample, bool /*may_grow*/) {
  const std::string_view line = sample.substr(0, sample.find_first_of("\r\n"));
  const bool is_table = line.find_first_of(",;\t") != line.npos && !line.ends_with('}');
  return is_table ? TraceFormat::Likeness::Likely : TraceFormat::Likeness::None;
}

// A blank line would be no row at all.
void write_only_cell(TextBuilder& out, const Shape& shape, const void* value) {
  const size_t start = out.size();
  write_csv_cell(out, shape, value);
  if (out.size() == start) out << "\"\"";
}

void plan_csv_rows(RowWriter& writer, std::span<const Field> outputs) {
  for (const Field& output : outputs) {
    const bool is_last = &output == &outputs.back();
    writer.plan_header(RowWriter::spelled(output.name, write_csv_text) + (is_last ? '\n' : ','));
    writer.plan_value(output.slot, write_csv_text,
                      outputs.size() == 1 ? write_only_cell : write_csv_cell);
    if (!is_last) writer.plan_text(",");
  }
}

}  // namespace

constinit const TraceFormat kCsvFormat{"CSV", kCsvExtensions, recognise_csv, csv_records,
                                       plan_csv_rows};

}  // namespace lola
