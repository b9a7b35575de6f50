#include "report/summary.h"

namespace lolac::report {
namespace {

constexpr size_t kMostBuckets = 2048;
constexpr size_t kMostPlots = 200;
constexpr size_t kListedPerTrigger = 100;

class Summariser {
 public:
  Summariser(explain::Session& session, explain::Limits limits, size_t explained_per_trigger)
      : session_(session),
        program_(session.program()),
        limits_(limits),
        explained_per_trigger_(explained_per_trigger) {}

  Summary run() && {
    choose_plots();
    while (session_.advance()) {
      const size_t bucket = bucket_of_next_event();
      for (Plot& plot : summary_.plots) {
        const Value* value = session_.recording().known_value(plot.stream, session_.now());
        if (value != nullptr) plot.series.add(bucket, *value);
      }
      for (const ir::StreamId trigger : session_.alerts()) add_alert(trigger, bucket);
    }
    if (session_.bad_line()) summary_.failure = *session_.bad_line();
    if (session_.fault()) {
      summary_.failure_explanation = keep(explain::explain_fault(
          session_.recording(), *session_.fault(), session_.wording(), limits_));
      summary_.failure = summary_.explanations.back().headline;
    }
    return std::move(summary_);
  }

 private:
  // Outputs, then inputs, then the rest, each as declared.
  void choose_plots() {
    const ir::Machine& main = session_.recording().machine();
    std::vector<ir::StreamId> others = main.streams;
    std::erase_if(others, [&](ir::StreamId id) {
      return std::ranges::count(main.outputs, id) > 0 || session_.wording().is_primitive(id) ||
             is_renamed(id, main);
    });
    const auto is_input = [&](ir::StreamId id) {
      return program_.streams[id].as<ir::InputId>() != nullptr;
    };
    std::ranges::stable_sort(others, {}, [&](ir::StreamId id) {
      return std::pair(!is_input(id), program_.streams[id].span);
    });
    for (const ir::StreamId id : main.outputs) add_plots(id, "output");
    for (const ir::StreamId id : others) add_plots(id, is_input(id) ? "input" : "define");
  }

  // Whether it has no name of its own, and another stream is just a name for it.
  bool is_renamed(ir::StreamId id, const ir::Machine& main) const {
    const auto names_it = [&](ir::StreamId other) {
      const auto* equation = program_.streams[other].as<ir::Equation>();
      const auto* read =
          equation != nullptr ? (*program_.graph)[equation->body].as<ir::Read>() : nullptr;
      return read != nullptr && read->stream == id && read->offset == 0 &&
             program_.streams[other].is_eager;
    };
    const bool is_nameless =
        !session_.wording().is_declared(id) || !program_.streams[id].arguments.empty();
    return is_nameless && std::ranges::any_of(main.streams, names_it);
  }

  void add_plots(ir::StreamId id, std::string_view role) {
    const std::string title = session_.wording().title(id);
    if (title.empty()) return;
    for (Series& series : Series::of(title, program_.streams[id].type, program_.graph->types)) {
      if (summary_.plots.size() < kMostPlots) {
        summary_.plots.push_back({id, role, std::move(series)});
      } else {
        ++summary_.omitted_plots;
      }
    }
  }

  size_t bucket_of_next_event() {
    std::vector<uint64_t>& alerts = summary_.alerts_by_bucket;
    if (static_cast<size_t>(summary_.events / summary_.bucket_width) == kMostBuckets) {
      summary_.bucket_width *= 2;
      for (Plot& plot : summary_.plots) plot.series.merge_pairs();
      for (size_t i = 0; i < kMostBuckets / 2; ++i) alerts[i] = alerts[2 * i] + alerts[2 * i + 1];
    }
    const size_t bucket = summary_.events++ / summary_.bucket_width;
    alerts.resize(bucket + 1);
    return bucket;
  }

  void add_alert(ir::StreamId trigger, size_t bucket) {
    ++summary_.alert_count;
    ++summary_.alerts_by_bucket[bucket];
    const size_t earlier = fired_[trigger]++;
    if (earlier >= std::max(kListedPerTrigger, explained_per_trigger_)) return;
    const explain::Fact fact = session_.fact(trigger);
    const String message = fact.value()->as<Record>().fields[0].as<String>();
    Alert alert{fact.instant, explain::excerpt(message.view(), explain::kLongestMessage)};
    if (earlier < explained_per_trigger_) {
      alert.explanation = keep(explain::explain_trigger(fact, session_.wording(), limits_));
    }
    summary_.alerts.push_back(std::move(alert));
  }

  size_t keep(explain::Explanation explanation) {
    summary_.explanations.push_back(std::move(explanation));
    return summary_.explanations.size() - 1;
  }

  explain::Session& session_;
  const ir::Program& program_;
  explain::Limits limits_;
  size_t explained_per_trigger_;
  std::map<ir::StreamId, size_t> fired_;
  Summary summary_;
};

}  // namespace

Summary summarise(explain::Session& session, explain::Limits limits, size_t explained_per_trigger) {
  return Summariser(session, limits, explained_per_trigger).run();
}

}  // namespace lolac::report
