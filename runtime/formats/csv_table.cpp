#include "formats/csv_table.h"

#include <fmt/format.h>

#include <functional>

#include "core/shapes.h"
#include "core/utf8.h"
#include "text/strings.h"

namespace lola {
namespace {

bool is_lacking(const CsvBinding& binding) {
  if (!binding.fields.empty()) return std::ranges::any_of(binding.fields, is_lacking);
  return !binding.column && !is_maybe(*binding.slot.shape);
}

bool is_empty(const CsvBinding& binding, std::span<const std::string_view> cells) {
  if (binding.column) return trimmed(cells[*binding.column]).empty();
  return std::ranges::all_of(binding.fields,
                             [&](const CsvBinding& field) { return is_empty(field, cells); });
}

bool may_be_blank(const char* row, char delimiter) {
  while (*row == delimiter || *row == '"' || *row == ' ' || *row == '\t') ++row;
  return *row == '\n' || *row == '\r';
}

// The record inside any boxes and a Maybe.
void* open_record(const Shape& shape, void* object) {
  object = open_boxes(shape, object);
  if (!is_maybe(shape)) return object;
  select_variant(unboxed(shape), object, kJust);
  const Slot& record = just_slot(unboxed(shape));
  return open_boxes(*record.shape, at(object, record.offset));
}

const char* skip_line_break(const char* text) {
  if (*text == '\r') ++text;
  return *text == '\n' ? text + 1 : nullptr;
}

}  // namespace

CsvTable::CsvTable(CsvHeader header, Schema schema, CellOptions options)
    : header_(std::move(header)),
      names_(header_),
      schema_(schema),
      options_(std::move(options)),
      can_disguise_header_(names_.count() > 1) {
  std::vector<std::vector<Use>> uses(header_.names.size());
  for (size_t i = 0; i < schema.size(); ++i) {
    const CsvBinding& binding = header_.bindings[i];
    const bool is_absent = is_lacking(binding);
    const auto earlier_readers = std::ssize(readers_);
    parts_.push_back(is_absent ? Part{} : plan(binding, 0, uses));
    can_disguise_header_ &=
        may_be_absent(schema[i]) || std::all_of(readers_.begin() + earlier_readers, readers_.end(),
                                                std::mem_fn(&CellReader::takes_any_text));
    if (may_be_absent(schema[i])) absences_.emplace_back(schema[i].is_absent, is_absent);
    reads_empty_rows_ &= may_be_absent(schema[i]) || is_maybe(*binding.slot.shape);
  }
  reads_empty_rows_ &= !readers_.empty();
  for (std::vector<Use>& column : uses) {
    if (column.empty()) column.emplace_back();
    column.back().is_reread = false;
    uses_.insert(uses_.end(), column.begin(), column.end());
  }
  for (size_t i = 0; i < may_start_unusual_.size(); ++i) {
    const char byte = static_cast<char>(i);
    may_start_unusual_[i] = i <= ' ' || byte == '"' || byte == header_.dialect.delimiter ||
                            byte == utf8::kByteOrderMark[0] ||
                            (can_disguise_header_ && names_.may_start_with(byte));
  }
}

CsvTable::Part CsvTable::plan(const CsvBinding& binding, size_t base,
                              std::vector<std::vector<Use>>& uses) {
  Part part{&binding};
  const Shape& shape = *binding.slot.shape;
  const size_t offset = base + binding.slot.offset;
  if (binding.column) {
    part.reader = &readers_.emplace_back(shape, options_);
    uses[*binding.column].push_back({part.reader, offset, true});
  } else if (binding.fields.empty()) {
    nothings_.push_back({&shape, offset});
  } else {
    can_scan_ &= is_record(shape);  // and not a box or a Maybe, which a row would have to open
    for (const CsvBinding& field : binding.fields) part.fields.push_back(plan(field, offset, uses));
  }
  return part;
}

// Whether the row may be no event, though its cells can be scanned.
bool CsvTable::is_unusual(const char* row) const {
  return may_be_blank(row, header_.dialect.delimiter) ||
         skip_word(row, utf8::kByteOrderMark) != nullptr ||
         (can_disguise_header_ && names_.may_start(row));
}

[[gnu::always_inline]] inline const char* CsvTable::scan_row(const char* text, void* event) {
  const auto [delimiter, is_padded] = header_.dialect;
  if (may_start_unusual_[static_cast<uint8_t>(*text)] && is_unusual(text)) return nullptr;

  for (const Use *use = uses_.data(), *last = &uses_.back();; ++use) {
    while (is_padded && *text == ' ') ++text;
    const char* end = use->reader != nullptr ? use->reader->scan(text, at(event, use->offset))
                                             : skip_cell(text, delimiter);
    if (end == nullptr) return nullptr;
    if (use == last) {
      text = skip_line_break(end);
      break;
    }
    if (!use->is_reread) {
      if (*end != delimiter) return nullptr;
      text = end + 1;
    } else if (*end != delimiter && skip_line_break(end) == nullptr) {
      return nullptr;
    }
  }
  for (const Slot& slot : nothings_) set_nothing(*slot.shape, at(event, slot.offset));
  for (const auto& [slot, is_absent] : absences_) set_bool(slot, event, is_absent);
  return text;
}

size_t CsvTable::scan(const char*& text, EventSpan events, size_t max_length) {
  if (!can_scan_) return 0;
  const char* next = text;
  size_t count = 0;
  for (; count < events.capacity; ++count) {
    const char* end = scan_row(next, events[count]);
    if (end == nullptr || static_cast<size_t>(end - next) > max_length) break;
    next = end;
  }
  text = next;
  return count;
}

void CsvTable::parse(std::span<const std::string_view> cells, void* event) {
  if (const size_t width = header_.names.size(); cells.size() != width) {
    throw Mismatch(fmt::format("{} cell{} as in the header", width, width == 1 ? "" : "s"),
                   fmt::format("{}{}", cells.size(),
                               width == 1 ? "; for decimal commas, pass --delimiter ';'" : ""));
  }
  for (size_t i = 0; i < schema_.size(); ++i) {
    const Input& input = schema_[i];
    bool is_absent = parts_[i].binding == nullptr;
    try {
      if (!is_absent) parse_part(parts_[i], cells, event);
    } catch (const Mismatch&) {
      if (!may_be_absent(input)) throw;
      is_absent = true;
    }
    if (may_be_absent(input)) set_bool(input.is_absent, event, is_absent);
  }
}

void CsvTable::parse_part(const Part& part, std::span<const std::string_view> cells, void* parent) {
  const CsvBinding& binding = *part.binding;
  void* object = at(parent, binding.slot.offset);
  if (part.reader != nullptr) {
    try {
      part.reader->parse(cells[*binding.column], object);
    } catch (Mismatch& mismatch) {
      mismatch.within(binding.path);
      throw;
    }
  } else if (is_maybe(*binding.slot.shape) && is_empty(binding, cells)) {
    set_nothing(*binding.slot.shape, object);
  } else {
    void* record = open_record(*binding.slot.shape, object);
    for (const Part& field : part.fields) parse_part(field, cells, record);
  }
}

}  // namespace lola
