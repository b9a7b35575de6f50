#include "history/record_log.h"

#include <fmt/format.h>

#include <algorithm>

namespace lola {
namespace {

constexpr std::string_view kFilePrefix = "history-";
constexpr std::string_view kFileSuffix = ".log";

constexpr size_t kLikelyRecordSize = 256;
// Copying this much that nobody wants costs about as much as another system call.
constexpr size_t kLargestGap = 4096;
constexpr size_t kLargestWindow = size_t{64} << 10;

// The last of `positions` that is worth reading together with the first.
Position last_nearby(std::span<const Position> positions) {
  Position last = positions.front();
  for (const Position next : positions) {
    if (next < last || next - last > kLargestGap || next - positions.front() > kLargestWindow)
      break;
    last = next;
  }
  return last;
}

}  // namespace

std::string RecordLog::file_name(Position begin) {
  return fmt::format("{}{:016x}{}", kFilePrefix, begin, kFileSuffix);
}

bool RecordLog::is_file_name(std::string_view name) {
  return name.starts_with(kFilePrefix) && name.ends_with(kFileSuffix) &&
         name.size() == file_name(0).size();
}

bool LogRecord::has_key(std::string_view key) const {
  for (std::string_view rest = keys; !rest.empty();) {
    if (wire::take_text(rest) == key) return true;
  }
  return false;
}

LogRecord RecordLog::Reader::read(const RecordLog& log, std::span<const Position> upcoming) {
  const Position position = upcoming.front();
  if (!holds(position, std::min(position + wire::kMaxVarintSize, log.end()))) {
    fetch(log, position, last_nearby(upcoming) + kLikelyRecordSize);
  }
  std::string_view rest = from(position);
  const size_t length = wire::take_varint(rest);
  const Position start = position + wire::varint_size(length);
  if (length > rest.size()) fetch(log, start, start + length);

  rest = from(start);
  std::string_view fields = wire::take_bytes(rest, length);
  return {.history = HistoryId{wire::take_varint(fields)},
          .instant = static_cast<Instant>(wire::take_varint(fields)),
          .payload = wire::take_text(fields),
          .keys = fields,
          .end = start + length};
}

LogRecord RecordLog::Reader::read_in_turn(const RecordLog& log, Position position) {
  if (!holds(position, std::min(position + kLikelyRecordSize, log.end()))) {
    fetch(log, position, position + kLargestWindow);
  }
  return read(log, {&position, 1});
}

bool RecordLog::Reader::holds(Position begin, Position end) const {
  return begin_ <= begin && end <= begin_ + window_.size();
}

std::string_view RecordLog::Reader::from(Position position) const {
  return std::string_view(window_).substr(position - begin_);
}

void RecordLog::Reader::fetch(const RecordLog& log, Position begin, Position end) {
  begin_ = begin;
  window_.resize(std::min(end, log.end()) - begin);
  log.file_.read(begin - log.begin_, std::as_writable_bytes(std::span(window_)));
}

}  // namespace lola
