#include "analysis/well_formed.h"

#include <algorithm>

#include "analysis/cycles.h"

namespace lolac::analysis {
namespace {

constexpr size_t kMostAccessesShown = 12;
constexpr std::string_view kAllowUnbounded =
    "pass --allow-unbounded to let memory grow with the undecided instants";

class CycleReporter {
 public:
  CycleReporter(const ir::Program& program, Diagnostics& diagnostics)
      : program_(program), diagnostics_(diagnostics) {}

  Diagnostic& report(Problem problem, Cycle cycle) {
    // Start from the stream written first, whichever the search met first.
    std::ranges::rotate(cycle, std::ranges::min_element(cycle, {}, [&](const Access& access) {
                          return program_.streams[access.from].span;
                        }));
    std::string path = title(cycle[0].from);
    for (const Access& access : shown(cycle)) path += " -> " + target(access);
    if (cycle.size() > kMostAccessesShown) path += " -> ...";
    return explain(diagnostics_.report(problem, program_.streams[cycle[0].from].span,
                                       title(cycle[0].from), path),
                   cycle);
  }

  Diagnostic& explain(Diagnostic& diagnostic, const Cycle& cycle) {
    for (const Access& access : shown(cycle)) {
      diagnostic.note(access.span, fmt::format("{} reads {}", title(access.from), target(access)));
    }
    return diagnostic;
  }

  std::string title(ir::StreamId stream) const { return program_.streams[stream].title(); }

 private:
  static std::span<const Access> shown(const Cycle& cycle) {
    return std::span(cycle).first(std::min(cycle.size(), kMostAccessesShown));
  }

  std::string target(const Access& access) const {
    if (access.is_open_ended) return title(access.to) + "[:n]";
    return access.offset == 0 ? title(access.to) + "[now]"
                              : fmt::format("{}[{}]", title(access.to), access.offset);
  }

  const ir::Program& program_;
  Diagnostics& diagnostics_;
};

Future check_slices(CycleReporter& reporter, const Dependencies& dependencies,
                    std::span<const ir::StreamId> component, bool allows_unbounded,
                    Diagnostics& diagnostics) {
  for (const ir::StreamId stream : component) {
    for (const Access& access : dependencies.of(stream)) {
      if (!access.is_open_ended) continue;
      if (allows_unbounded) return Future::Unbounded;
      diagnostics.report(Problem::UnboundedSlice, access.span, reporter.title(stream))
          .help(std::string(kAllowUnbounded));
      return Future::IllFormed;
    }
  }
  return Future::Bounded;
}

}  // namespace

Future check_component(const ir::Program& program, const Dependencies& dependencies,
                       std::span<const ir::StreamId> component, bool allows_unbounded,
                       Diagnostics& diagnostics) {
  CycleReporter reporter(program, diagnostics);
  const std::optional<Cycle> forward = find_cycle(dependencies, component, Direction::Future);
  if (!forward)
    return check_slices(reporter, dependencies, component, allows_unbounded, diagnostics);

  const std::optional<Cycle> backward =
      total_offset(*forward) == 0 ? forward : find_cycle(dependencies, component, Direction::Past);
  if (backward && total_offset(*backward) == 0) {
    reporter.report(Problem::ZeroCycle, *backward)
        .help("read one of these streams at an earlier instant, as in s[-1|default]");
  } else if (backward) {
    const ir::StreamId stream = forward->front().from;
    Diagnostic& mixed = diagnostics.report(Problem::MixedCycles, program.streams[stream].span,
                                           reporter.title(stream));
    reporter.explain(reporter.explain(mixed, *forward), *backward);
  } else if (!allows_unbounded) {
    reporter.report(Problem::UnboundedCycle, *forward).help(std::string(kAllowUnbounded));
  } else {
    return Future::Unbounded;
  }
  return Future::IllFormed;
}

}  // namespace lolac::analysis
