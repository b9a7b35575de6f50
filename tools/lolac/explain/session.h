#pragma once

// A specification running over a trace, for a command that looks into it.

#include "driver/pipeline.h"
#include "explain/explainer.h"
#include "host/trace_cursor.h"
#include "interpret/machine.h"

namespace lolac::explain {

// As a monitor's.
enum Status : int { kSuccess = 0, kBadInput = 2, kFault = 3 };

class Session {
 public:
  Session(driver::ScheduledProgram& lowered, const Sources& sources, const ir::Phrases& phrases,
          const lola::TraceFlags& trace, lola::Settings settings, Int kept_events);

  // Goes on to the next instant. False at the end of the trace, or at a bad line or a fault.
  bool advance();
  Instant now() const { return now_; }
  Fact fact(ir::StreamId stream) { return {&recording_, stream, now()}; }
  // The triggers that fire now.
  const std::vector<ir::StreamId>& alerts() const { return alerts_; }

  // What has cut the trace short, if anything.
  const std::optional<lola::Fault>& fault() const { return reached_.fault; }
  const std::optional<std::string>& bad_line() const { return reached_.bad_line; }

  // Reads no further, and so leaves the terminal free.
  void close() { cursor_.reset(); }

  Recording& recording() { return recording_; }
  const ir::Program& program() const { return world_.program; }
  const Sources& sources() const { return sources_; }
  const Wording& wording() const { return wording_; }

 private:
  // What has stopped the machine, which may be ahead of `now`.
  struct Stop {
    std::optional<lola::Fault> fault;
    std::optional<std::string> bad_line;
  };

  bool step();
  void read_event();

  const Sources& sources_;
  interpret::World world_;
  lola::Context context_;
  Wording wording_;
  std::optional<lola::TraceCursor> cursor_;
  recording::Origin origin_{.kind = recording::Origin::Kind::Trace};
  Recording recording_;
  interpret::Machine machine_;
  Instant now_ = 0;
  std::vector<ir::StreamId> alerts_;
  Stop ahead_;
  Stop reached_;
};

// Calls `work` if the specification and the trace can be opened, and gives the exit status.
int with_session(const driver::SpecOptions& spec, const lola::TraceFlags& trace, Int kept_events,
                 const std::function<int(Session&)>& work);

// Prints "lolac: error: ...", and gives kBadInput.
int refuse(std::string_view reason);

}  // namespace lolac::explain
