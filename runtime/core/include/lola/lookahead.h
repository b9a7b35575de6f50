#pragma once

// How a monitor that looks ahead waits. Its events are queued, and each instant is evaluated once
// its latency has passed: the streams that need no future by straight-line code, the others on
// demand, into Timelines. An evaluation that reaches for an event yet to come throws Undecided,
// and is repeated later. That happens only on an early try or with an unbounded future.

#include <exception>
#include <memory>
#include <optional>
#include <vector>

#include "lola/archive.h"
#include "lola/context.h"
#include "lola/fault.h"
#include "lola/list_ops.h"
#include "lola/timeline.h"

namespace lola {

struct Undecided {};

// A value that is wanted.
struct Goal {
  int stream;
  Instant instant;

  bool operator==(const Goal&) const = default;
};

// Work that stopped for want of events, and the chain of values that it was waiting for.
struct Pursuit {
  // Without a bound on the future, a failed try is repeated after this many more events.
  static constexpr Int kPatience = 1024;

  std::vector<Goal> goals;
  Instant stopped_at = -kPatience;
};

// What a stream evaluated on demand is given.
template <class Arguments>
struct Moment {
  Context& context;
  const Arguments& arguments;
  Instant instant;

  Moment operator+(Int offset) const { return {context, arguments, instant + offset}; }
  Moment operator-(Int offset) const { return {context, arguments, instant - offset}; }
};

// The Machine that owns this offers, each taking a Moment:
//   begin    evaluate the streams that need no future
//   settle   evaluate the other streams that are due at every instant
//   decide   fill in the row
//   demand   evaluate the stream with a given number
template <class Event>
class Lookahead {
 public:
  // No latency means no bound. Events are kept for `lookback` instants after they are settled.
  Lookahead(std::optional<Int> latency, Int lookback) : latency_(latency), lookback_(lookback) {}

  void push(const Event& event) { events_.store(++arrived_, event, oldest(lookback_)); }
  void finish() { has_ended_ = true; }

  Instant arrived() const { return arrived_; }
  Instant begun() const { return begun_; }
  Instant settled() const { return settled_; }
  Instant rows() const { return rows_; }
  bool looks_ahead() const { return latency_ != 0; }
  bool has_ended() const { return has_ended_; }
  const Event& operator[](Instant instant) const { return events_[instant]; }

  // Whether the trace reaches a future instant.
  bool reaches(Instant instant) const {
    if (instant <= arrived_) return true;
    if (has_ended_) return false;
    throw Undecided{};
  }

  // The first instant still needed of a stream that is read `lookback` instants back.
  Instant oldest(Int lookback) const { return std::min(settled_, rows_) + 1 - lookback; }

  // A stream's value, computed the first time that it is asked for.
  template <class T, class Compute>
  [[gnu::always_inline]] T value(Timeline<T>& values, Int lookback, int stream, Instant instant,
                                 Compute compute) {
    if (values.knows(instant)) return values[instant];
    if (depth_ == kDeepest) throw Goal{stream, instant};
    repeat_held_fault({stream, instant});
    ++depth_;
    try {
      values.store(instant, compute(), oldest(lookback));
    } catch (Fault& fault) {
      --depth_;
      if (fault.instant == 0) fault.instant = instant;
      hold_fault({stream, instant});
      throw;
    }
    --depth_;
    return values[instant];
  }

  // Decides the next row if it is due or, when `early`, if what has arrived is enough.
  template <class Machine, class Arguments, class Row>
  [[gnu::always_inline]] bool advance(Machine& machine, Context& context,
                                      const Arguments& arguments, Row& row, bool early) {
    const Moment<Arguments> next{context, arguments, rows_ + 1};
    const bool is_on_time =
        latency_ && !early && !has_ended_ && settled_ == rows_ && begun_ == rows_;
    if (!is_on_time) return advance_patiently(machine, next, row, early);
    if (arrived_ < next.instant + *latency_) return false;
    // Every event that the instant can ask for is here, so nothing is Undecided.
    try {
      begin(machine, next);
      machine.settle(next);
      ++settled_;
      machine.decide(next, row);
      ++rows_;
      return true;
    } catch (const Goal&) {
      return advance_patiently(machine, next, row, early);
    }
  }

  // Does `work` at an instant whose row is still waiting, if what has arrived is enough. The
  // instants before it must have been tried. A fault is held back until a row meets it, so that the
  // rows before it do not depend on when input pauses.
  template <class Machine, class Arguments, class Work>
  bool try_ahead(Machine& machine, const Moment<Arguments>& moment, Pursuit& pursuit, Work work) {
    if (held_ || moment.instant > arrived_ || pursuit.stopped_at == arrived_) return false;
    bool is_done = false;
    is_ahead_ = true;
    try {
      is_done = pursue(pursuit, machine, moment, [&] {
        if (begun_ < moment.instant) begin(machine, moment);
        work();
      });
    } catch (const Fault&) {
      depth_ = 0;
    }
    is_ahead_ = false;
    return is_done;
  }

  // How far the machine is, and its events from `lookback` before the first undecided instant.
  void persist(Archive& archive, Schema schema, Int lookback) {
    if (held_) std::rethrow_exception(held_->fault);  // some stream is half updated
    archive.number(arrived_);
    for (Instant* frontier : {&begun_, &settled_, &rows_}) {
      *frontier = looks_ahead() ? archive.exchange(*frontier) : arrived_;
    }
    for (Instant at = std::max<Instant>(1, oldest(lookback)); at <= arrived_; ++at) {
      archive.event(schema, &event_to_persist(at));
    }
  }

  // What is known of one stream over the same instants.
  template <class T>
  void persist(Archive& archive, const Shape& shape, Timeline<T>& values, Int lookback) const {
    for (Instant at = std::max<Instant>(1, oldest(lookback)); at <= arrived_; ++at) {
      if (archive.exchange(values.knows(at)) != 0)
        archive.value(shape, &values.value_to_persist(at));
    }
  }

  Event& event_to_persist(Instant instant) { return events_.value_to_persist(instant); }

 private:
  // Deeper than this, evaluation unwinds and starts again from the value that it was after.
  static constexpr int kDeepest = 200;
  // As a Goal's stream: all those that `begin` evaluates.
  static constexpr int kInStep = -1;

  // An evaluation that faulted may have changed state, so it is never run again.
  struct HeldFault {
    Goal goal;
    std::exception_ptr fault;
  };

  bool is_worth_trying(const Pursuit& pursuit, Instant instant, bool early) const {
    if (has_ended_) return true;
    if (early) return arrived_ > pursuit.stopped_at;
    return arrived_ >= (latency_ ? instant + *latency_ : pursuit.stopped_at + Pursuit::kPatience);
  }

  template <class Machine, class Arguments, class Row>
  [[gnu::noinline]] bool advance_patiently(Machine& machine, const Moment<Arguments>& next,
                                           Row& row, bool early) {
    const auto at = [&](Instant instant) { return next + (instant - next.instant); };
    const auto settle_begun = [&] {
      while (settled_ < std::min(begun_, next.instant) &&
             is_worth_trying(settling_, settled_ + 1, early) &&
             pursue(settling_, machine, next, [&] { machine.settle(at(settled_ + 1)); })) {
        ++settled_;
      }
    };
    settle_begun();
    if (next.instant > arrived_ || !is_worth_trying(deciding_, next.instant, early)) return false;
    if (begun_ < next.instant) {
      pursue(deciding_, machine, next, [&] { begin(machine, next); });
      settle_begun();
    }
    if (!pursue(deciding_, machine, next, [&] { machine.decide(next, row); })) return false;
    ++rows_;
    return true;
  }

  template <class Machine, class Arguments>
  [[gnu::always_inline]] void begin(Machine& machine, const Moment<Arguments>& moment) {
    repeat_held_fault({kInStep, moment.instant});
    try {
      machine.begin(moment);
    } catch (Fault& fault) {
      fault.instant = moment.instant;
      hold_fault({kInStep, moment.instant});
      throw;
    }
    begun_ = moment.instant;
  }

  void hold_fault(Goal goal) {
    if (is_ahead_ && !held_) held_.reset(new HeldFault{goal, std::current_exception()});
  }

  void repeat_held_fault(Goal goal) const {
    if (held_ && held_->goal == goal) [[unlikely]]
      std::rethrow_exception(held_->fault);
  }

  template <class Machine, class Arguments, class Work>
  bool pursue(Pursuit& pursuit, Machine& machine, const Moment<Arguments>& now, Work work) {
    const auto demand = [&](const Goal& goal) {
      if (goal.instant > settled_) machine.demand(goal.stream, now + (goal.instant - now.instant));
    };
    for (;;) {
      try {
        depth_ = 0;
        for (; !pursuit.goals.empty(); pursuit.goals.pop_back()) demand(pursuit.goals.back());
        work();
        return true;
      } catch (const Goal& goal) {
        pursuit.goals.push_back(goal);
      } catch (const Undecided&) {
        depth_ = 0;
        pursuit.stopped_at = arrived_;
        return false;
      }
    }
  }

  Timeline<Event> events_;
  std::optional<Int> latency_;
  Int lookback_;
  Instant arrived_ = 0;
  Instant begun_ = 0;
  Instant settled_ = 0;
  Instant rows_ = 0;
  bool has_ended_ = false;
  bool is_ahead_ = false;
  int depth_ = 0;
  Pursuit settling_;
  Pursuit deciding_;
  std::unique_ptr<HeldFault> held_;
};

// The value of `s[:n]`. Successive slices are windows onto one buffer, so each costs O(1).
template <class T>
class Slider {
 public:
  template <class Events, class ValueAt>
  List<T> slice(Events& trace, Instant first, Int count, ValueAt value_at) {
    if (count <= 0) return {};
    // Taken out, because `value_at` may ask for this slice at another instant.
    List<T> window = std::move(window_);
    window = first < first_ ? List<T>() : drop(first - first_, std::move(window));
    while (length(window) < count && trace.reaches(first + length(window))) {
      window.push_back(value_at(length(window)));
    }
    first_ = first;
    window_ = window;
    return take(count, std::move(window));
  }

 private:
  List<T> window_;
  Instant first_ = 0;
};

template <class Machine>
concept LooksAhead = requires(Machine machine) { machine.trace.finish(); };

}  // namespace lola
