#include "explain/explainer.h"

#include <fmt/core.h>

#include <set>

#include "explain/citations.h"
#include "lola/map_ops.h"
#include "lola/render.h"

namespace lolac::explain {
namespace {

using recording::Forgotten;
using Steps = std::vector<Step>;

bool is_same_part(const Fact& a, const Fact& b) {
  return a.run == b.run && a.stream == b.stream && a.focus.has_value() == b.focus.has_value() &&
         (!a.focus || a.focus->compare(*b.focus) == 0);
}

bool is_same_fact(const Fact& a, const Fact& b) {
  return a.instant == b.instant && is_same_part(a, b);
}

// The value as far as the focus goes; nothing if it is a fault.
std::optional<Value> focused_value(const Fact& fact) {
  std::optional<Value> value = fact.value();
  if (!value || !fact.focus) return value;
  const lola::Maybe<Value> entry = lola::lookup(*fact.focus, value->as<ValueMap>());
  return entry ? Value::just(entry.value) : Value::nothing();
}

bool has_same_value(const Fact& fact, Instant other) {
  const std::optional<Value> own = focused_value(fact);
  const std::optional<Value> theirs = focused_value({fact.run, fact.stream, other, fact.focus});
  return own && theirs && recording::is_same(*own, *theirs);
}

// The instant at which the stream took on this value.
Instant last_change(Fact fact) {
  try {
    do {
      fact.instant = fact.run->since(fact.stream, fact.instant);
    } while (fact.instant > 1 && has_same_value(fact, fact.instant - 1) && fact.instant-- > 0);
  } catch (const Forgotten&) {
    // It has had the value for at least this long.
  }
  return fact.instant;
}

void add_remark(Step& step, std::string_view remark) {
  step.remark.append(step.remark.empty() ? "" : ", ") += remark;
}

class Explainer {
 public:
  Explainer(const Fact& root, const Wording& wording, Limits limits)
      : program_(root.run->setup().program),
        wording_(wording),
        casebook_{wording, limits},
        root_(root) {}

  Explanation of_trigger(std::string headline) && {
    const Account account = account_of_trigger(root_, casebook_);
    if (account.formula.empty()) return std::move(*this).of(std::move(headline), account.causes);
    const bool has_fired = root_.value()->as<Record>().tag == 1;
    const Step condition{account.formula, "is", has_fired ? "True" : "False"};
    return std::move(*this).of(std::move(headline),
                               {{.step = condition, .causes = account.causes}});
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
    expand(causes, {name_of_instant(*root_.run, root_.instant), casebook_.limits.depth}, steps);
    return {std::move(headline), wording_.place(root_.stream), std::move(steps),
            std::move(citations_)};
  }

  void expand(const Causes& causes, const Context& context, Steps& out) {
    // An equation that was unrolled may have any number of operands.
    const size_t most = 4 * casebook_.limits.width;
    for (size_t i = 0; i < causes.size(); ++i) {
      if (i == most && causes.size() > most + 1)
        return out.push_back(omission(causes.size() - most, "more cause"));
      const Cause& cause = causes[i];
      if (cause.fact) {
        add_fact(cause, context, out);
      } else if (cause.events) {
        add_events(*cause.events, out);
      } else if (!cause.is_constant ||
                 constants_.emplace(cause.step.subject, cause.step.value).second) {
        out.push_back(cause.step);
        expand(cause.causes, context, out.back().causes);
      }
    }
  }

  void add_fact(const Cause& cause, const Context& context, Steps& out) {
    const Fact& fact = *cause.fact;
    // It gets a line of its own further down, among the changes of its stream.
    if (std::ranges::any_of(links_, [&](const Fact& link) { return is_same_fact(link, fact); }))
      return;
    Step step = cause.step;
    const bool has_line = !step.subject.empty();
    const std::string now = name_of_instant(*fact.run, fact.instant);
    if (now != context.now) step.remark = "at " + now;
    try {
      const ir::Stream& stream = program_.streams[fact.stream];
      wording_.state(step, stream.type, fact.value(), fact.focus);
      if (stream.as<ir::InputId>() != nullptr) {
        add_input(fact, {now, context.depth}, step);
      } else if (is_shown(fact)) {
        add_remark(step, "as above");
        if (has_line) out.push_back(std::move(step));
        return;
      } else if (has_line && context.depth == 0) {
        add_remark(step, "… (--depth)");
      } else {
        add_changes(fact, has_line ? Context{now, context.depth - 1} : context, step);
      }
    } catch (const Forgotten&) {
      add_remark(step, "too long ago to say why (--keep)");
    }
    expand(cause.causes, {now, context.depth}, step.causes);
    if (has_line) return out.push_back(std::move(step));
    std::ranges::move(step.causes, std::back_inserter(out));
  }

  void add_input(const Fact& fact, const Context& context, Step& step) {
    const ir::InputId input = *program_.streams[fact.stream].as<ir::InputId>();
    if (const auto rerun = casebook_.reruns.find(fact.run); rerun != casebook_.reruns.end()) {
      if (const auto slice = rerun->second.slices.find(input);
          slice != rerun->second.slices.end()) {
        Fact source = slice->second;
        source.instant += fact.instant - 1;
        return add_fact({{wording_.title(source.stream)}, source}, context, step.causes);
      }
    }
    step.citation = cite(*fact.run, fact.instant, citations_);
    const bool is_from_trace = citations_[*step.citation].instant > 0;
    if (!is_from_trace) step.remark.clear();  // its place says the same
    if (fact.run->event(fact.instant)->origin.is_recalled) add_remark(step, "recalled");
  }

  // The causes of a value, and then of each value of the same stream that it was built on.
  void add_changes(const Fact& fact, const Context& context, Step& step) {
    const bool has_line = !step.subject.empty();
    const std::string name =
        wording_.is_declared(fact.stream) ? program_.streams[fact.stream].name : "it";
    Fact change = fact;
    std::optional<Fact> next = add_change(change, context, step);
    if (change.instant != fact.instant) {
      add_remark(step,
                 fmt::format("{} {}", change.instant < fact.instant ? "unchanged since" : "due to",
                             name_of_instant(*fact.run, change.instant)));
    }
    for (size_t count = 1; next; ++count) {
      const bool is_past = next->instant < fact.instant;
      if (count >= casebook_.limits.width) {
        return step.causes.push_back(
            {.remark = fmt::format("… and {} changes (--width)", is_past ? "earlier" : "later")});
      }
      Step other{name};
      const Fact held = change = *next;
      wording_.state(other, program_.streams[fact.stream].type, held.value(), held.focus, is_past);
      const bool is_repeat = is_shown(held);
      next = is_repeat ? std::nullopt : add_change(change, context, other);
      const std::string when = name_of_instant(*fact.run, change.instant);
      other.remark =
          change.instant < held.instant
              ? fmt::format("from {} to {}", when, name_of_instant(*fact.run, held.instant))
              : "at " + when;
      if (is_repeat) add_remark(other, "as above");
      if (other.formula == step.formula) other.formula.clear();
      if (has_line) {
        step.causes.push_back(std::move(other));
      } else {
        std::ranges::move(other.causes, std::back_inserter(step.causes));
      }
    }
  }

  // Moves `fact` past the instants that only carried its value along, and explains it there. Gives
  // the stream's other value that it then rests on.
  std::optional<Fact> add_change(Fact& fact, const Context& context, Step& step) {
    const Instant start = fact.instant;
    shown_.push_back(fact);
    Account account;
    std::optional<Fact> link;
    try {
      for (;;) {
        account = account_of(fact, casebook_);
        link = link_of(fact, account.causes);
        if (!link || !has_same_value(fact, link->instant)) break;
        const Instant source = link->instant < fact.instant ? last_change(fact) : link->instant;
        if (source == fact.instant) break;
        fact.instant = source;
      }
    } catch (const Forgotten&) {
      step.causes.push_back({.remark = "too long ago to say why (--keep)"});
      return std::nullopt;
    }
    if (fact.instant != start) {
      if (is_shown(fact)) {
        step.causes.push_back({.remark = "as above"});
        return std::nullopt;
      }
      shown_.push_back(fact);
    }
    step.formula = account.formula;
    if (link) links_.push_back(*link);
    const bool has_line = !step.subject.empty();
    expand(account.causes,
           has_line ? Context{name_of_instant(*fact.run, fact.instant), context.depth} : context,
           step.causes);
    if (link) links_.pop_back();
    return link;
  }

  // The nearest other instant of its own stream that decided a fact, perhaps through other streams.
  std::optional<Fact> link_of(const Fact& fact, const Causes& causes) {
    if (!program_.streams[fact.stream].is_eager) return std::nullopt;
    std::optional<Fact> nearest;
    std::set<ir::StreamId> unvisited = dependants_of(fact);
    for (const Fact& link : links_) {
      if (link.run == fact.run) unvisited.erase(link.stream);
    }
    unvisited.erase(fact.stream);
    const auto distance = [&](const Fact& other) { return std::abs(other.instant - fact.instant); };
    const auto search = [&](const auto& self, const Causes& among) -> void {
      for (const Cause& cause : among) {
        self(self, cause.causes);
        if (!cause.fact || cause.fact->run != fact.run) continue;
        if (is_same_part(*cause.fact, fact)) {
          if (!nearest || distance(*cause.fact) < distance(*nearest)) nearest = cause.fact;
        } else if (unvisited.erase(cause.fact->stream) > 0) {
          self(self, account_of(*cause.fact, casebook_).causes);
        }
      }
    };
    search(search, causes);
    return nearest;
  }

  // The streams that read the fact's, directly or not.
  const std::set<ir::StreamId>& dependants_of(const Fact& fact) {
    if (!readers_.contains(fact.stream)) note_readers(fact.run->machine());
    const auto [entry, is_new] = dependants_.try_emplace(fact.stream);
    for (std::vector pending(is_new ? 1 : 0, fact.stream); !pending.empty();) {
      const ir::StreamId stream = pending.back();
      pending.pop_back();
      for (const ir::StreamId reader : readers_[stream]) {
        if (entry->second.insert(reader).second) pending.push_back(reader);
      }
    }
    return entry->second;
  }

  void note_readers(const ir::Machine& machine) {
    for (const ir::StreamId reader : machine.streams) {
      readers_[reader];
      ir::walk(*program_.graph, program_.streams[reader].roots(), [&](ir::NodeId id) {
        const ir::Node& node = (*program_.graph)[id];
        if (const auto* read = node.as<ir::Read>()) readers_[read->stream].push_back(reader);
        if (const auto* slice = node.as<ir::Slice>()) readers_[slice->stream].push_back(reader);
      });
    }
  }

  void add_events(const Sighting& sighting, Steps& out) {
    const auto [run, count] = sighting;
    Step list{.verb = "it saw " + quantity(count, "event")};
    if (const Int recalled = std::min(count, run->recalled()); recalled > 0) {
      list.verb +=
          recalled == count ? ", all recalled" : fmt::format(", {} of them recalled", recalled);
    }
    Instant instant = count;
    try {
      for (; instant > 0 && list.causes.size() < 2 * casebook_.limits.width; --instant) {
        Step event{.citation = cite(*run, instant, citations_), .quotes = true};
        citations_[*event.citation].is_quoted = true;
        if (run->event(instant)->origin.is_recalled) event.remark = "recalled";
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
  Casebook casebook_;
  Fact root_;
  std::vector<Citation> citations_;
  std::vector<Fact> shown_;
  std::set<std::pair<std::string, std::string>> constants_;  // shown, by name and value
  std::vector<Fact> links_;  // of the changes that are being explained
  std::map<ir::StreamId, std::vector<ir::StreamId>> readers_;
  std::map<ir::StreamId, std::set<ir::StreamId>> dependants_;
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

Explanation explain_fault(Run& run, const lola::Fault& fault, const Wording& wording,
                          Limits limits) {
  std::string headline = lola::printable(fault.describe());
  if (!run.failed_stream()) return {std::move(headline)};
  Explanation explanation =
      Explainer({&run, *run.failed_stream(), run.settled() + 1}, wording, limits)
          .of_stream(std::move(headline));
  if (!fault.site.empty()) explanation.place.clear();
  return explanation;
}

}  // namespace lolac::explain
