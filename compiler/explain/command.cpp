#include "explain/command.h"

#include <fmt/format.h>
#include <unistd.h>

#include <iostream>

#include "explain/citations.h"
#include "explain/inquiry.h"
#include "explain/print.h"
#include "support/spelling.h"

namespace lolac::explain {
namespace {

// A bare name stands for all the streams of a family.
std::vector<ir::StreamId> streams_named(const std::string& name, Inquiry& inquiry) {
  std::vector<ir::StreamId> found;
  for (const ir::StreamId id : inquiry.run().machine().streams) {
    const Wording& wording = inquiry.wording();
    if (wording.is_primitive(id)) continue;
    const bool is_of_family = wording.is_declared(id) && inquiry.program().streams[id].name == name;
    if (is_of_family || wording.title(id) == name) found.push_back(id);
  }
  return found;
}

int refuse_stream(const std::string& name, Inquiry& inquiry) {
  std::vector<std::string> names;
  for (const ir::StreamId id : inquiry.run().machine().streams) {
    if (inquiry.wording().is_declared(id)) names.push_back(inquiry.program().streams[id].name);
  }
  std::ranges::sort(names);
  names.erase(std::unique(names.begin(), names.end()), names.end());
  const std::string guess = did_you_mean(name, names);
  return refuse(
      fmt::format("the monitor has no stream '{}' outside its instances and innerspecs; {}", name,
                  !guess.empty() ? guess : fmt::format("it has {}", fmt::join(names, ", "))));
}

std::vector<Explanation> explain_instant(Inquiry& inquiry, std::vector<ir::StreamId> streams,
                                         Limits limits) {
  const ir::Machine& main = inquiry.run().machine();
  std::vector<Explanation> all;
  if (streams.empty()) {
    for (const ir::StreamId id : inquiry.alerts().empty() ? main.triggers : inquiry.alerts()) {
      all.push_back(explain_trigger(inquiry.fact(id), inquiry.wording(), limits));
    }
    if (main.triggers.empty()) streams = main.outputs;
  }
  for (const ir::StreamId id : streams)
    all.push_back(explain_stream(inquiry.fact(id), inquiry.wording(), limits));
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

int answer(Inquiry& inquiry, const lola::TraceFlags& trace, const Options& options) {
  std::vector<ir::StreamId> streams;
  if (!options.stream.empty()) {
    streams = streams_named(options.stream, inquiry);
    if (streams.empty()) return refuse_stream(options.stream, inquiry);
  }
  const auto is_there = [&] {
    return options.instant ? inquiry.now() == *options.instant : !inquiry.alerts().empty();
  };
  while (!is_there() && inquiry.advance()) {
  }

  const bool has_subject = !streams.empty() || inquiry.run().machine().triggers.empty();
  const bool settles_for_last = !options.instant && has_subject && inquiry.now() > 0;
  std::vector<Explanation> all;
  if (inquiry.fault()) {
    all.push_back(
        explain_fault(inquiry.run(), *inquiry.fault(), inquiry.wording(), options.limits));
  } else if (is_there() || (settles_for_last && !inquiry.bad_line())) {
    all = explain_instant(inquiry, streams, options.limits);
  }
  inquiry.close();

  if (inquiry.bad_line()) {
    std::cerr << *inquiry.bad_line() << '\n';
    return kBadInput;
  }
  const std::string events = quantity(inquiry.now(), "event");
  if (all.empty() && options.instant && !is_there()) {
    return refuse(
        fmt::format("there is no instant {}: the trace has {}", *options.instant, events));
  }
  if (all.empty()) all.push_back({fmt::format("no trigger fired in {}", events)});
  return print_all(std::move(all), trace, inquiry.fault() ? kFault : kSuccess);
}

}  // namespace

int explain(const driver::SpecOptions& spec, const lola::TraceFlags& trace,
            const Options& options) {
  return inquire(spec, trace, options.kept_events,
                 [&](Inquiry& inquiry) { return answer(inquiry, trace, options); });
}

}  // namespace lolac::explain
