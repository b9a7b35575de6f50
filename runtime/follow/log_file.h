#pragma once

#include <utility>

#include "follow/log_content.h"
#include "follow/log_format.h"

namespace lola {

// The events of one file of a log. Its reader is given only whole lines.
class LogFile {
 public:
  enum class Role {
    Current,  // it has the log's name
    Renamed,  // its writer may still add to it
    Copy,     // nothing will be added
  };

  LogFile(std::unique_ptr<LogContent> content, Role role, LogFormat& format);
  LogFile(const LogFile&) = delete;

  LogContent& content() const { return *content_; }
  Role role() const { return role_; }
  void set_role(Role role) { role_ = role; }

  // Its turn comes when it has something in it, and the files before it have been read.
  bool has_turn() const { return before_.has_value(); }
  void take_turn_after(Ending before) { before_ = std::move(before); }

  bool has_begun() const { return reader_ != nullptr; }
  // After its turn has come. False if too little of it has been written.
  bool try_begin();
  void begin(const Opening& opening);

  // As those of an EventReader, once it has begun.
  std::optional<size_t> try_read(EventSpan events);
  std::string position() const { return reader_->position(); }

  // While set, bad lines and warnings pass in silence, since they have been reported before.
  void set_rereading(bool is_rereading) { is_rereading_ = is_rereading; }
  // Lets the reader come to its end. A record that is still open then is only worth a warning.
  void close() { is_closed_ = true; }
  bool is_closed() const { return is_closed_; }

  std::string_view half_line() const { return std::string_view(text_).substr(lines_end_); }
  // The header that the reader has come upon since the last call, if any.
  std::string take_new_header() { return std::exchange(new_header_, {}); }
  // Whether its reader is passing over lines in search of a CSV header.
  bool awaits_header() const;
  // The half line before this file, if this one has no whole line that could finish it.
  std::string_view unfinished_half_line() const;
  Ending ending() const;
  FileMark mark() const;

  // As in FileMark. They are kept by whoever takes the events.
  TracePart part;
  bool is_superseded = false;

 private:
  class Lines;

  bool fetch_lines();
  void refuse(const std::string& message) const;

  LogContent* content_;  // owned by transcoded_
  std::unique_ptr<ByteSource> transcoded_;
  Role role_;
  LogFormat& format_;
  ReadOptions options_;
  std::optional<Ending> before_;
  std::optional<Opening> opening_;
  std::string new_header_;
  std::string text_;  // not yet given to the reader, from taken_ on
  size_t taken_ = 0;
  size_t lines_end_ = 0;
  bool is_rereading_ = false;
  bool is_closed_ = false;
  bool has_header_ = false;
  std::unique_ptr<EventReader> reader_;
};

}  // namespace lola
