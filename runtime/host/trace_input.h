#pragma once

#include "flags/options.h"
#include "host/sequence.h"
#include "state/trace_position.h"

namespace lola {

// A monitor's events: the logged past, then the trace, then each file that replaces a followed one.
// Each source has a format and a header of its own.
class TraceInput {
 public:
  TraceInput(const Options& options, Schema schema) : TraceInput(options, schema, true) {}
  // Goes past the events that a restored monitor has seen. Throws BadState if they are not there.
  TraceInput(const Options& options, const Program& program, const TracePosition& saved);

  // As those of an EventReader.
  std::optional<size_t> try_read(EventSpan events);
  void wait() { reader_->wait(); }
  std::string place() const { return reader_->position(); }

  // After the last event read. It is kept only if the state is.
  const TracePosition& position() const { return position_; }

 private:
  TraceInput(const Options& options, Schema schema, bool reads_past);

  std::optional<size_t> read_source(EventSpan events);
  bool read_past(const TracePart& seen, const EventType& type);
  void begin_next_part(const TracePosition& saved, const EventType& type);
  [[noreturn]] void refuse(std::string_view reason) const;
  std::unique_ptr<ByteSource> open_trace() const;
  void start_trace();
  void start(std::unique_ptr<ByteSource> source);

  InputOptions options_;
  StateOptions state_;
  Schema schema_;
  std::optional<SequenceCheck> sequence_;
  std::unique_ptr<ByteSource> trace_;  // until its turn comes
  std::unique_ptr<EventReader> reader_;
  TracePosition position_;
};

}  // namespace lola
