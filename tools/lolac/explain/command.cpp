#include "explain/command.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <iostream>

#include "explain/citations.h"
#include "explain/print.h"
#include "explain/session.h"
#include "support/spelling.h"

namespace lolac::explain {
namespace {

// A bare name stands for all the streams of a family.
std::vector<ir::StreamId> streams_named(const std::string& name, Session& session) {
  std::vector<ir::StreamId> found;
  for (const ir::StreamId id : session.recording().machine().streams) {
    const Wording& wording = session.wording();
    if (wording.is_primitive(id)) continue;
    const bool is_of_family = wording.is_declared(id) && session.program().streams[id].name == name;
    if (is_of_family || wording.title(id) == name) found.push_back(id);
  }
  return found;
}

int refuse_stream(const std::string& name, Session& session) {
  std::vector<std::string> names;
  for (const ir::StreamId id : session.recording().machine().streams) {
    if (session.wording().is_declared(id)) names.push_back(session.program().streams[id].name);
  }
  std::ranges::sort(names);
  names.erase(std::unique(names.begin(), names.end()), names.end());
  const std::string guess = did_you_mean(name, names);
  return refuse(
      fmt::format("the monitor has no stream '{}' outside its instances and innerspecs; {}", name,
                  !guess.empty() ? guess : fmt::format("it has {}", fmt::join(names, ", "))));
}

std::vector<Explanation> explain_instant(Session& session, std::vector<ir::StreamId> streams,
                                         Limits limits) {
  const ir::Machine& main = session.recording().machine();
  std::vector<Explanation> all;
  if (streams.empty()) {
    for (const ir::StreamId id : session.alerts().empty() ? main.triggers : session.alerts()) {
      all.push_back(explain_trigger(session.fact(id), session.wording(), limits));
    }
    if (main.triggers.empty()) streams = main.outputs;
  }
  for (const ir::StreamId id : streams)
    all.push_back(explain_stream(session.fact(id), session.wording(), limits));
  return all;
}

int print_all(std::vector<Explanation> all, const lola::TraceFlags& trace, Status status) {
  quote_lines(all, trace);
  const bool has_colour = isatty(STDOUT_FILENO) == 1 && std::getenv("NO_COLOR") == nullptr;
  for (const Explanation& explanation : all) {
    if (&explanation != &all.front()) std::cout << '\n';
    print(explanation, std::cout, has_colour);
  }
  if (std::cout.flush()) return status;
  refuse("cannot write to standard output");
  return kFault;
}

int answer(Session& session, const lola::TraceFlags& trace, const Options& options) {
  std::vector<ir::StreamId> streams;
  if (!options.stream.empty()) {
    streams = streams_named(options.stream, session);
    if (streams.empty()) return refuse_stream(options.stream, session);
  }
  const auto is_there = [&] {
    return options.instant ? session.now() == *options.instant : !session.alerts().empty();
  };
  while (!is_there() && session.advance()) {
  }

  const bool has_subject = !streams.empty() || session.recording().machine().triggers.empty();
  const bool settles_for_last = !options.instant && has_subject && session.now() > 0;
  std::vector<Explanation> all;
  if (session.fault()) {
    all.push_back(
        explain_fault(session.recording(), *session.fault(), session.wording(), options.limits));
  } else if (is_there() || (settles_for_last && !session.bad_line())) {
    all = explain_instant(session, streams, options.limits);
  }
  session.close();

  if (session.bad_line()) {
    std::cerr << *session.bad_line() << '\n';
    return kBadInput;
  }
  const std::string events = quantity(session.now(), "event");
  if (all.empty() && options.instant && !is_there()) {
    return refuse(
        fmt::format("there is no instant {}: the trace has {}", *options.instant, events));
  }
  if (all.empty()) all.push_back({fmt::format("no trigger fired in {}", events)});
  return print_all(std::move(all), trace, session.fault() ? kFault : kSuccess);
}

}  // namespace

int explain(const driver::SpecOptions& spec, const lola::TraceFlags& trace,
            const Options& options) {
  return with_session(spec, trace, options.kept_events,
                      [&](Session& session) { return answer(session, trace, options); });
}

}  // namespace lolac::explain
