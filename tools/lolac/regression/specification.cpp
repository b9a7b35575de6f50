#include "regression/specification.h"

#include <sstream>

#include "interpret/interpreter.h"
#include "regression/text.h"

namespace lolac::regression {

Specification::Specification(const Suite& suite, bool is_interpreted) : suite_(suite) {
  driver::SpecOptions options{.path = suite.specification,
                              .allow_unbounded = suite.settings.allow_unbounded,
                              .optimize = false};
  for (const std::string& folder : suite.settings.includes)
    options.includes.push_back(suite.folder() / folder);
  lowered_ = is_interpreted ? driver::lower_to_interpret(options, compilation_)
                            : driver::lower(options, compilation_);
}

std::optional<std::string> Specification::errors() const {
  if (lowered_) return std::nullopt;
  std::ostringstream text;
  compilation_.diagnostics.print(compilation_.sources, text, false);
  return text.str();
}

std::vector<std::string> Specification::triggers() const {
  const ir::Program& program = lowered_->program;
  const Sources& sources = compilation_.sources;
  std::vector<std::string> triggers;
  for (const ir::StreamId trigger : program.machines[program.main].triggers) {
    const Span span = program.streams[trigger].span;
    triggers.push_back(
        fmt::format("{}: {}", sources.place(span), excerpt(lines_of(sources.text(span)).front())));
  }
  return triggers;
}

std::optional<lola::TraceLine> Specification::input_line(const Case& test,
                                                         lola::Instant instant) const {
  const auto program =
      interpret::interpret(lowered_->program, lowered_->schedule, compilation_.sources);
  return lola::find_event(*program, suite_.folder() / test.trace, suite_.settings.monitor_flags,
                          instant);
}

}  // namespace lolac::regression
