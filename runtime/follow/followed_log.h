#pragma once

#include <chrono>

#include "follow/survey.h"

namespace lola {

// The events of a log that is being written and rotated, each once. It has no end.
class FollowedLog final : public EventReader {
 public:
  // The numbers of --sequence. They tell which events have been seen, and which file is next.
  struct Numbering {
    Int* latest;  // where the readers put an event's number
    std::function<std::optional<Int>()> last_taken;
    std::function<void()> allow_overlap;
  };

  struct Setup {
    std::string path;
    const Program& program;
    Schema schema;  // the program's inputs, and any number
    ReadOptions reading;
    std::optional<Numbering> numbering;
  };

  // Starts at the top of the file that has the log's name.
  explicit FollowedLog(Setup setup);
  FollowedLog(Setup setup, const LogPosition& saved);
  // For state that tells no more than the events seen of one file.
  FollowedLog(Setup setup, const TracePart& seen);

  std::optional<size_t> try_read(EventSpan events) override;
  void wait() override;
  std::string position() const override;

  // After the last event read.
  std::shared_ptr<const LogPosition> place() const;
  // The events read from the file that gave the last one.
  TracePart latest_part() const { return latest_ != nullptr ? latest_->part : TracePart(); }
  // Whether the file that a resumed run had been reading could not be found.
  bool has_lost_place() const { return has_lost_place_; }

 private:
  using Clock = std::chrono::steady_clock;

  // An event that was read before its turn.
  struct Early {
    Int number;
    std::string bytes;
  };

  struct Entry {
    std::shared_ptr<LogFile> file;
    Clock::time_point last_growth = Clock::now();
    bool is_drained = false;  // as far as the last look
    std::optional<Early> early;
    std::string reported_half_line;
  };

  FollowedLog(Setup setup, LogPosition position, std::vector<KnownFile> known, bool is_first);

  size_t read_in_turn(EventSpan events);
  size_t read_from(Entry& entry, EventSpan events);
  bool is_early() const;
  bool take_early(Entry& entry, void* event, bool even_after_gap);
  size_t take(Entry& entry, EventSpan events);

  bool look();
  bool may_have_rotated();
  void take_stock(std::vector<KnownFile> known, bool is_first);
  SurveyRequest::Match catch_up(LogFile& file, const FileMark& mark, bool is_first) const;
  static bool is_finished(const Entry& entry);
  bool has_gone_quiet(const Entry& entry) const;
  void retire(const Entry& entry);

  Setup setup_;
  LogPosition position_;  // but for its files
  LogFormat format_;
  std::vector<Entry> entries_;  // oldest first
  std::shared_ptr<LogFile> latest_;
  bool has_lost_place_ = false;
  bool has_reported_refusal_ = false;
  off_t empty_size_ = 0;  // of the current file, while it has only NULs or nothing
};

}  // namespace lola
