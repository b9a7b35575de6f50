#pragma once

#include "flags/options.h"
#include "follow/followed_log.h"
#include "host/sequence.h"
#include "state/trace_position.h"

namespace lola {

// A monitor's events: the logged past, then the trace. Each has a format and a header of its own.
class TraceInput {
 public:
  // Cannot follow a log.
  TraceInput(const Options& options, Schema schema) : TraceInput(options, schema, nullptr, {}) {}
  // Goes past the events that a restored monitor has seen. Throws BadState if they are not there.
  TraceInput(const Options& options, const Program& program, const TracePosition& saved = {});

  // As those of an EventReader.
  std::optional<size_t> try_read(EventSpan events);
  void wait() { reader_->wait(); }
  std::string place() const { return reader_->position(); }

  // Whether the trace is a pipe or a followed log.
  bool is_live() const { return options_.follows || trace_name().empty(); }

  // After the last event read. It is kept only if the state is.
  const TracePosition& position() const { return position_; }

 private:
  TraceInput(const Options& options, Schema schema, const Program* program,
             const TracePosition& saved);

  std::optional<size_t> read_source(EventSpan events);
  bool read_past(const TracePart& seen, const EventType& type);
  void begin_next_part(const TracePosition& saved, const EventType& type);
  [[noreturn]] void refuse(std::string_view reason) const;
  void find_place(const TracePosition& saved);
  void note_place_in_log();
  std::string trace_name() const;
  bool is_next_part(const TracePosition& saved) const;
  std::unique_ptr<EventReader> open_trace(const TracePosition& saved = {});
  std::unique_ptr<FollowedLog> open_log(const TracePosition& saved);
  std::unique_ptr<EventReader> reader_of(std::unique_ptr<ByteSource> source) const;
  void start_trace();
  void start(std::unique_ptr<EventReader> reader);

  InputOptions options_;
  StateOptions state_;
  Schema schema_;
  std::optional<SequenceCheck> sequence_;
  const Program* program_;
  std::unique_ptr<EventReader> trace_;  // until its turn comes
  FollowedLog* log_ = nullptr;          // the trace, if it is followed
  std::unique_ptr<EventReader> reader_;
  TracePosition position_;
};

}  // namespace lola
