#include "follow/log_format.h"

#include <fmt/format.h>

#include "core/utf8.h"
#include "formats/csv_format.h"
#include "formats/csv_header.h"
#include "formats/csv_later_header.h"
#include "formats/json_format.h"
#include "formats/reader.h"
#include "formats/registry.h"
#include "lola/fault.h"
#include "text/strings.h"
#include "traces/mismatch.h"

namespace lola {
namespace {

constexpr int kMostLinesAboveHeader = 32;

class Sample final : public ByteSource {
 public:
  explicit Sample(std::string text) : text_(std::move(text)) {}

  size_t read(std::span<char> into) override {
    const size_t count = text_.copy(into.data(), into.size(), taken_);
    taken_ += count;
    return count;
  }
  bool is_ready() override { return true; }
  std::string name() const override { return {}; }

 private:
  std::string text_;
  size_t taken_ = 0;
};

// Without its line break or a byte-order mark.
std::string_view next_line(std::string_view& text) {
  if (text.starts_with(utf8::kByteOrderMark)) text.remove_prefix(utf8::kByteOrderMark.size());
  const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
  text.remove_prefix(line.size());
  text.remove_prefix(text.starts_with("\r\n") ? 2 : text.empty() ? 0 : 1);
  return line;
}

}  // namespace

LogFormat::LogFormat(Schema schema, const EventType& type, ReadOptions options,
                     LogPosition& position)
    : schema_(schema),
      type_(type),
      options_(std::move(options)),
      encoding_(std::exchange(options_.encoding, {})),
      position_(position) {}

const TraceFormat* LogFormat::format() const {
  return options_.format != nullptr ? options_.format : format_named(position_.format);
}

bool LogFormat::may_be_table() const { return format() == nullptr || format() == &kCsvFormat; }

ReadOptions LogFormat::options() const {
  ReadOptions options = options_;
  options.format = format();
  return options;
}

void LogFormat::warn(const std::string& message) const {
  if (options_.warn) options_.warn(message);
}

std::optional<Opening> LogFormat::open(const std::string& name, std::string_view lines,
                                       uint64_t hole, const Ending& before, bool may_grow) {
  Opening opening;
  if (format() == nullptr && before.half_line.starts_with('{')) settle(before.half_line);
  // A writer that kept its offset shows that nothing is missing in between.
  const bool is_seamless = (hole > 0 && hole == before.size) || finishes_header(lines, before);
  if (is_seamless) opening.start_of_line = before.half_line;
  const std::string text = opening.start_of_line + std::string(lines);
  std::string_view rest = text;
  const std::string_view first = next_line(rest);

  bool needs_header = false;
  if (may_be_table() && !position_.header.empty()) {
    const std::optional<bool> has_header = has_own_header(text);
    if (!has_header && may_grow) return std::nullopt;
    needs_header = has_header != true;
  }
  if (needs_header) opening.header = position_.header;
  const bool starts_with_record = needs_header || format() != &kCsvFormat;
  opening.skips_first_line =
      !is_seamless && starts_with_record && is_rest_of_line(first, hole, before);

  if (!is_seamless && !trimmed(before.half_line).empty()) {
    warn(fmt::format("{}: the file before this one ends in half a line, which is not an event: {}",
                     name, excerpt(before.half_line)));
  }
  if (hole > before.size && before.size > 0) {
    warn(fmt::format("{}: {} bytes were lost when it was truncated", name, hole - before.size));
  }
  if (opening.skips_first_line) {
    warn(fmt::format("{}:1: skipped, as it may be the rest of a line that was cut: {}", name,
                     excerpt(first)));
  }
  if (!needs_header) settle(opening.skips_first_line ? rest : text);
  return opening;
}

// Nothing could be read without the first header, so its halves are joined on trust.
bool LogFormat::finishes_header(std::string_view lines, const Ending& before) const {
  if (!may_be_table() || !position_.header.empty()) return false;
  const std::string line(next_line(lines));
  return !is_header(line) && is_header(before.half_line + line);
}

// The two halves are not joined, since a copy may have missed what came between them.
bool LogFormat::is_rest_of_line(std::string_view line, uint64_t hole, const Ending& before) const {
  if (trimmed(line).empty()) return false;
  const bool ends_object = line.ends_with('}') && !trimmed(line).starts_with('{');
  if (format() == nullptr) return hole > 0 && ends_object;
  const bool was_cut = !before.half_line.empty();
  const bool follows_gap = hole > 0 || before.may_be_short || (before.size > 0 && ends_object);
  if (!was_cut && !follows_gap) return false;
  // The first line of a record that has several.
  if (format() == &kJsonFormat && (trimmed(line) == "{" || trimmed(line) == "[")) return false;
  return !is_event(line) || (was_cut && is_event(before.half_line + std::string(line)));
}

// Whether a header comes before the first row. Nothing if neither has come.
std::optional<bool> LogFormat::has_own_header(std::string_view lines) const {
  for (int count = 0; !lines.empty(); ++count) {
    const std::string_view line = next_line(lines);
    if (is_header(line) && !is_row_like_header(line)) return true;
    if (is_event(line) || count == kMostLinesAboveHeader) return false;
  }
  return std::nullopt;
}

void LogFormat::settle(std::string_view lines) {
  for (int count = 0; !lines.empty() && count <= kMostLinesAboveHeader; ++count) {
    const std::string_view line = next_line(lines);
    for (const TraceFormat* candidate : trace_formats()) {
      if (format() != nullptr) break;
      if (candidate->recognise(trimmed(line), false) != TraceFormat::Likeness::Certain) continue;
      position_.format = candidate->name;
    }
    if (!may_be_table()) return;
    if (is_header(line)) return adopt_header(line);
  }
}

void LogFormat::adopt_header(std::string_view header) {
  position_.format = kCsvFormat.name;
  position_.header = std::string(header) + '\n';
  ++position_.revision;
}

bool LogFormat::is_header(std::string_view line) const {
  const auto row = HeaderSearch(schema_, options_.delimiter).read_row(line, /*is_final=*/true);
  return row && !row->candidate.objection() && row->candidate.columns_found() > 0;
}

// A row may hold the name of an input by chance.
bool LogFormat::is_row_like_header(std::string_view line) const {
  const auto row = HeaderSearch(schema_, options_.delimiter).read_row(line, /*is_final=*/true);
  const std::vector<std::string>& names = row->candidate.header().names;
  return has_number(std::vector<std::string_view>(names.begin(), names.end())) && is_event(line);
}

// None if any part of it is bad.
size_t LogFormat::count_events(std::string_view line) const try {
  ReadOptions strict = options();
  strict.skip = nullptr;
  strict.show_object = nullptr;
  strict.show_row = nullptr;
  strict.census = nullptr;
  strict.warn = [](const std::string& /*message*/) {};
  const std::string text = fmt::format("{}{}\n", may_be_table() ? position_.header : "", line);
  const auto reader = open_reader(std::make_unique<Sample>(text), schema_, strict);
  const std::unique_ptr<void, void (*)(void*)> event(type_.create(1), type_.destroy);
  size_t count = 0;
  while (reader->read(event.get(), type_.size, 1) == 1) ++count;
  return count;
} catch (const BadTrace&) {
  return 0;
}

bool LogFormat::is_closed(std::string_view half_line) const {
  if (format() == &kCsvFormat || !(half_line.ends_with('}') || half_line.ends_with(']')))
    return false;
  // It may end an object or an array that began on an earlier line.
  const bool only_closes = half_line.find_first_not_of("}]") == half_line.npos;
  if (only_closes) return format() != nullptr;
  return count_events(half_line) > 0 || count_events("[" + std::string(half_line)) > 0;
}

}  // namespace lola
