#include "explain/explainer.h"

#include <fmt/format.h>

#include <set>

#include "explain/citations.h"
#include "explain/opaque.h"
#include "explain/windows.h"
#include "lola/render.h"

namespace lolac::explain {
namespace {

using recording::Forgotten;
using Steps = std::vector<Step>;

void add_remark(Step& step, std::string_view remark) {
  step.remark.append(step.remark.empty() ? "" : ", ") += remark;
}

class Explainer {
 public:
  Explainer(const Fact& root, const Wording& wording, Limits limits)
      : program_(root.recording->world().program),
        wording_(wording),
        workspace_{wording, limits},
        chains_(program_, workspace_),
        root_(root) {}

  Explanation of_trigger(std::string headline) && {
    const Derivation derivation = derive_trigger(root_, workspace_);
    if (derivation.formula.empty())
      return std::move(*this).of(std::move(headline), derivation.causes);
    const bool has_fired = root_.value()->as<Record>().tag == 1;
    const Step condition{derivation.formula, "is", has_fired ? "True" : "False"};
    return std::move(*this).of(std::move(headline),
                               {{.step = condition, .causes = derivation.causes}});
  }

  Explanation of_stream(std::string headline) && {
    return std::move(*this).of(std::move(headline), {{{wording_.title(root_.stream)}, root_}});
  }

 private:
  // Where in the tree a step goes.
  struct Context {
    std::string now;  // the instant that goes without saying
    size_t depth;     // that is left
  };

  Explanation of(std::string headline, const Causes& causes) && {
    Steps steps;
    expand(causes, {name_of_instant(*root_.recording, root_.instant), workspace_.limits.depth},
           steps);
    return {std::move(headline), wording_.place(root_.stream), std::move(steps),
            std::move(citations_)};
  }

  void expand(const Causes& causes, const Context& context, Steps& out) {
    // An equation that was unrolled may have any number of operands.
    const size_t most = 4 * workspace_.limits.width;
    for (size_t i = 0; i < causes.size(); ++i) {
      if (i == most && causes.size() > most + 1)
        return out.push_back(omission(causes.size() - most, "more cause"));
      const Cause& cause = causes[i];
      if (cause.fact) {
        add_fact(cause, context, out);
      } else if (cause.events) {
        add_events(*cause.events, out);
      } else {
        add_line(cause, context, out);
      }
    }
  }

  void add_fact(const Cause& cause, const Context& context, Steps& out) {
    const Fact& fact = *cause.fact;
    // It gets a line of its own further down, among the changes of its stream.
    if (std::ranges::any_of(links_, [&](const Fact& link) { return is_same_fact(link, fact); }))
      return;
    Step step = cause.step;
    if (step.subject.empty()) return add_nameless(fact, context, out);
    const std::string now = name_of_instant(*fact.recording, fact.instant);
    if (now != context.now) step.remark = "at " + now;
    try {
      const ir::Stream& stream = program_.streams[fact.stream];
      wording_.state(step, stream.type, fact.value(), fact.focus);
      if (stream.as<ir::InputId>() != nullptr) {
        add_input(fact, {now, context.depth}, step);
      } else if (is_shown(fact)) {
        add_remark(step, "as above");
        return out.push_back(std::move(step));
      } else if (context.depth == 0) {
        add_remark(step, "cut off by --depth");
      } else {
        add_changes(fact, context.depth - 1, step);
      }
    } catch (const Forgotten&) {
      add_remark(step, "further back than --keep");
    }
    expand(cause.causes, {now, context.depth}, step.causes);
    out.push_back(std::move(step));
  }

  // A stream without a name gives its place to its causes.
  void add_nameless(const Fact& fact, const Context& context, Steps& out) try {
    if (is_shown(fact)) return;
    if (context.depth == 0) return out.push_back({.remark = "cut off by --depth"});
    shown_.push_back(fact);
    const Change stand_in{fact, {.causes = {{.fact = fact}}}};
    expand(visible_causes(stand_in, chains_, workspace_), {context.now, context.depth - 1}, out);
  } catch (const Forgotten&) {
    out.push_back({.remark = "further back than --keep"});
  }

  void add_line(const Cause& cause, const Context& context, Steps& out) {
    if (cause.is_constant && !constants_.emplace(cause.step.subject, cause.step.value).second)
      return;
    Step step = cause.step;
    const std::string now = cause.moment
                                ? name_of_instant(*cause.moment->recording, cause.moment->instant)
                                : context.now;
    if (now != context.now) add_remark(step, "at " + now);
    expand(cause.causes, {now, context.depth}, step.causes);
    out.push_back(std::move(step));
  }

  void add_input(const Fact& fact, const Context& context, Step& step) {
    const ir::InputId input = *program_.streams[fact.stream].as<ir::InputId>();
    if (const auto rerun = workspace_.reruns.find(fact.recording);
        rerun != workspace_.reruns.end()) {
      if (const auto slice = rerun->second.slices.find(input);
          slice != rerun->second.slices.end()) {
        Fact source = slice->second;
        source.instant += fact.instant - 1;
        return add_fact({{wording_.title(source.stream)}, source}, context, step.causes);
      }
    }
    step.citation = cite(*fact.recording, fact.instant, citations_);
    const bool is_from_trace = citations_[*step.citation].instant > 0;
    if (!is_from_trace) step.remark.clear();  // its place says the same
    if (fact.recording->event(fact.instant).is_recalled) add_remark(step, "recalled");
  }

  // The causes of a value, and then of each value of the same stream that it was built on.
  void add_changes(const Fact& fact, size_t depth, Step& step) {
    const ir::Stream& stream = program_.streams[fact.stream];
    const auto name = [&](const Fact& one) { return name_of_instant(*one.recording, one.instant); };
    Fact change = fact;
    std::optional<Fact> next = add_change(change, depth, step);
    if (change.instant < fact.instant) add_remark(step, "unchanged since " + name(change));
    if (change.instant > fact.instant) add_remark(step, "due to " + name(change));

    for (size_t count = 1; next; ++count) {
      const Fact held = change = *next;
      const bool is_past = held.instant < fact.instant;
      if (count >= workspace_.limits.width) {
        return step.causes.push_back(
            {.remark = fmt::format("… and {} changes (--width)", is_past ? "earlier" : "later")});
      }
      Step other{wording_.is_declared(fact.stream) ? stream.name : "it"};
      wording_.state(other, stream.type, held.value(), held.focus, is_past);
      const bool is_repeat = is_shown(held);
      next = is_repeat ? std::nullopt : add_change(change, depth, other);
      other.remark = change.instant < held.instant
                         ? fmt::format("from {} to {}", name(change), name(held))
                         : "at " + name(change);
      if (is_repeat) add_remark(other, "as above");
      if (other.formula == step.formula) other.formula.clear();
      step.causes.push_back(std::move(other));
    }
  }

  // Moves `fact` to where its value came about, and explains it there. Gives its link.
  std::optional<Fact> add_change(Fact& fact, size_t depth, Step& step) {
    const Instant start = fact.instant;
    shown_.push_back(fact);
    Change change;
    try {
      // A window says more than the earlier values that an operator carries along.
      change = declares_operands(fact) ? Change{fact, derive(fact, workspace_)}
                                       : chains_.change_behind(fact, links_);
    } catch (const Forgotten&) {
      step.causes.push_back({.remark = "its causes are further back than --keep"});
      return std::nullopt;
    }
    if (fact.instant != start && is_shown(fact)) {
      step.causes.push_back({.remark = "as above"});
      return std::nullopt;
    }
    shown_.push_back(fact);
    step.formula = change.derivation.formula;
    const Context context{name_of_instant(*fact.recording, fact.instant), depth};
    const std::optional<Causes> decisive = causes_in_window(fact, workspace_);
    if (decisive || wording_.is_standard(fact.stream)) {
      expand(decisive ? *decisive : visible_causes(change, chains_, workspace_), context,
             step.causes);
      return std::nullopt;
    }
    if (change.link) links_.push_back(*change.link);
    expand(change.derivation.causes, context, step.causes);
    if (change.link) links_.pop_back();
    return change.link;
  }

  void add_events(const Moment& sighting, Steps& out) {
    const auto [recording, count] = sighting;
    Step list{.verb = "it saw " + quantity(count, "event")};
    if (const Int recalled = std::min(count, recording->recalled()); recalled > 0) {
      list.verb +=
          recalled == count ? ", all recalled" : fmt::format(", {} of them recalled", recalled);
    }
    Instant instant = count;
    try {
      for (; instant > 0 && list.causes.size() < 2 * workspace_.limits.width; --instant) {
        Step event{.citation = cite(*recording, instant, citations_), .quotes = true};
        citations_[*event.citation].is_quoted = true;
        if (recording->event(instant).is_recalled) event.remark = "recalled";
        list.causes.push_back(std::move(event));
      }
      if (instant > 0)
        list.causes.push_back(
            {.remark = fmt::format("{} (--width)", quantity(instant, "earlier event"))});
    } catch (const Forgotten&) {
      list.causes.push_back(
          {.remark = fmt::format("{} (--keep)", quantity(instant, "earlier event"))});
    }
    std::ranges::reverse(list.causes);
    out.push_back(std::move(list));
  }

  bool is_shown(const Fact& fact) const {
    return std::ranges::any_of(shown_,
                               [&](const Fact& other) { return is_same_fact(other, fact); });
  }

  const ir::Program& program_;
  const Wording& wording_;
  Workspace workspace_;
  Chains chains_;
  Fact root_;
  std::vector<Citation> citations_;
  std::vector<Fact> shown_;
  std::set<std::pair<std::string, std::string>> constants_;  // shown, by name and value
  std::vector<Fact> links_;  // of the changes that are being explained
};

}  // namespace

Explanation explain_trigger(const Fact& trigger, const Wording& wording, Limits limits) {
  const Record alert = trigger.value()->as<Record>();
  return Explainer(trigger, wording, limits)
      .of_trigger(alert.tag == 1
                      ? fmt::format("trigger at instant {}: {}", trigger.instant,
                                    excerpt(alert.fields[0].as<String>().view(), kLongestMessage))
                      : fmt::format("no alert at instant {}", trigger.instant));
}

Explanation explain_stream(const Fact& fact, const Wording& wording, Limits limits) {
  return Explainer(fact, wording, limits)
      .of_stream(fmt::format("{} at instant {}", wording.title(fact.stream), fact.instant));
}

Explanation explain_fault(Recording& recording, const lola::Fault& fault, const Wording& wording,
                          Limits limits) {
  std::string headline = lola::printable(fault.describe());
  if (!recording.failure()) return {std::move(headline)};
  Explanation explanation =
      Explainer({&recording, recording.failure()->stream, recording.failure()->instant}, wording,
                limits)
          .of_stream(std::move(headline));
  if (!fault.site.empty()) explanation.place.clear();
  return explanation;
}

}  // namespace lolac::explain
