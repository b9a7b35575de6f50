#pragma once

#include "lola/program.h"
#include "state/log_position.h"
#include "traces/event_reader.h"

namespace lola {

// The format and the header that the files of a log share, and what they tell about a piece of
// text.
class LogFormat {
 public:
  // What is settled is kept in `position`.
  LogFormat(Schema schema, const EventType& type, ReadOptions options, LogPosition& position);

  Schema schema() const { return schema_; }
  const std::string& encoding() const { return encoding_; }
  // For text that is UTF-8 already.
  ReadOptions options() const;

  // How to read a file that starts with these whole lines, after `hole` NULs. Nothing if it takes
  // more lines to tell. Warns of what is lost between the two files.
  std::optional<Opening> open(const std::string& name, std::string_view lines, uint64_t hole,
                              const Ending& before, bool may_grow);
  // Learns from the first lines of a file.
  void settle(std::string_view lines);
  void adopt_header(std::string_view header);

  // Whether a record is whole though no line break ends it.
  bool is_closed(std::string_view half_line) const;

  void warn(const std::string& message) const;

 private:
  const TraceFormat* format() const;
  bool may_be_table() const;
  bool is_header(std::string_view line) const;
  bool is_row_like_header(std::string_view line) const;
  bool is_event(std::string_view line) const { return count_events(line) == 1; }
  size_t count_events(std::string_view line) const;
  std::optional<bool> has_own_header(std::string_view lines) const;
  bool finishes_header(std::string_view lines, const Ending& before) const;
  bool is_rest_of_line(std::string_view line, uint64_t hole, const Ending& before) const;

  Schema schema_;
  EventType type_;
  ReadOptions options_;
  std::string encoding_;
  LogPosition& position_;
};

}  // namespace lola
