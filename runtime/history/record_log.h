#pragma once

#include <span>
#include <string>
#include <string_view>

#include "core/wire.h"
#include "history/index_entry.h"
#include "history/scratch_file.h"

namespace lola {

// A record as it was read back.
struct LogRecord {
  HistoryId history;
  Instant instant;
  std::string_view payload;
  std::string_view keys;  // as texts, one after another
  Position end;

  bool has_key(std::string_view key) const;
};

// A stretch of the log: the records of every History, in the order they came. A record is its
// length, History and instant as varints, then its payload and its keys as texts.
class RecordLog {
 public:
  RecordLog(ScratchFolder& folder, Position begin, bool is_kept)
      : file_(folder, is_kept ? file_name(begin) : ""), begin_(begin) {}

  // Of a log that is kept.
  static std::string file_name(Position begin);
  static bool is_file_name(std::string_view name);

  void persist(Archive& archive) { file_.persist(archive); }

  Position begin() const { return begin_; }
  Position end() const { return begin_ + file_.size(); }

  void append(HistoryId history, Instant instant, std::span<const std::string_view> keys,
              std::string_view payload) {
    size_t length = wire::varint_size(static_cast<Position>(history)) + wire::varint_size(instant) +
                    wire::text_size(payload);
    for (const std::string_view key : keys) length += wire::text_size(key);

    char* out = file_.extend(wire::varint_size(length) + length);
    out = wire::put_varint(out, length);
    out = wire::put_varint(out, static_cast<Position>(history));
    out = wire::put_varint(out, instant);
    out = wire::put_text(out, payload);
    for (const std::string_view key : keys) out = wire::put_text(out, key);
  }

  // Reads records through a copy of part of the log, so that appending does not disturb them.
  class Reader {
   public:
    // The record at the first of `upcoming`, valid until the next call. The others are fetched in
    // the same read as far as they lie close together.
    LogRecord read(const RecordLog& log, std::span<const Position> upcoming);
    // The same, for reading every record.
    LogRecord read_in_turn(const RecordLog& log, Position position);

   private:
    bool holds(Position begin, Position end) const;
    std::string_view from(Position position) const;
    void fetch(const RecordLog& log, Position begin, Position end);

    Position begin_ = 0;
    std::string window_;
  };

 private:
  ScratchFile file_;
  Position begin_;
};

}  // namespace lola
