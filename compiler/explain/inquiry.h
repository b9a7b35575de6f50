#pragma once

// A specification running over a trace, for a command that looks into it.

#include "driver/pipeline.h"
#include "explain/explainer.h"
#include "lola/trace_cursor.h"

namespace lolac::explain {

// As a monitor's.
enum Status : int { kSuccess = 0, kBadInput = 2, kFault = 3 };

class Inquiry {
 public:
  Inquiry(driver::ScheduledProgram& lowered, const Sources& sources, const ir::Phrases& phrases,
          const lola::TraceFlags& trace, lola::Settings settings, Int kept_events);

  // Goes on to the next instant. False at the end of the trace, or at a bad line or a fault.
  bool advance();
  Instant now() const { return run_.settled(); }
  Fact fact(ir::StreamId stream) { return {&run_, stream, now()}; }
  // The triggers that fire now.
  const std::vector<ir::StreamId>& alerts() const { return alerts_; }

  // What has cut the trace short, if anything.
  const std::optional<lola::Fault>& fault() const { return fault_; }
  const std::optional<std::string>& bad_line() const { return bad_line_; }

  // Reads no further, and so leaves the terminal free.
  void close() { cursor_.reset(); }

  Run& run() { return run_; }
  const ir::Program& program() const { return setup_.program; }
  const Sources& sources() const { return sources_; }
  const Wording& wording() const { return wording_; }

 private:
  recording::SharedEvent next_event();

  const Sources& sources_;
  recording::Setup setup_;
  Wording wording_;
  std::optional<lola::TraceCursor> cursor_;
  recording::Origin origin_{.kind = recording::Origin::Kind::Trace};
  Run run_;
  std::vector<ir::StreamId> alerts_;
  std::optional<lola::Fault> fault_;
  std::optional<std::string> bad_line_;
};

// Calls `work` if the specification and the trace can be opened, and gives the exit status.
int inquire(const driver::SpecOptions& spec, const lola::TraceFlags& trace, Int kept_events,
            const std::function<int(Inquiry&)>& work);

// Prints "lolac: error: ...", and gives kBadInput.
int refuse(std::string_view reason);

}  // namespace lolac::explain
