#pragma once

// Feeding a nested machine from a Trace: the monitor's own history, a file or an adapter.

#include <memory>
#include <optional>

#include "lola/external_trace.h"
#include "lola/history.h"
#include "lola/over.h"
#include "lola/trace.h"

namespace lola {

struct ReflectedArray {
  const Shape* shape;
  const void* first;
  size_t count;
  size_t stride;
};

// A monitor's own events, each with a note: what a `when` clause needs to judge it later.
class EventLog {
 public:
  void record(Context& context, Instant instant, Schema schema, const void* event, Reflected note);
  void record_under(const ReflectedArray& keys, Context& context, Instant instant, Schema schema,
                    const void* event, Reflected note);

  void persist(Archive& archive) { history_.persist(archive); }

 private:
  friend class Replay;
  History history_;
};

// Where a Range is read from.
struct OwnEvents {
  EventLog* log = nullptr;
  Schema schema;       // as recorded
  Instant latest = 0;  // the last instant on offer
  Reflected key;       // if they were recorded under keys
};

// The events of a Trace, one at a time.
class Replay {
 public:
  // `wanted` are the fields that the reader needs.
  Replay(Context& context, const Trace& trace, Schema wanted, const OwnEvents& own);

  // An Event that has a `note_recalled` is told where it came from.
  template <class Event>
  bool next(Event& event) {
    if (!read(&event)) return false;
    if constexpr (requires { event.note_recalled(*this); }) event.note_recalled(*this);
    return true;
  }

  const Trace& trace() const { return trace_; }
  Int count() const { return count_; }  // of the events read

  bool is_own() const { return recall_ != nullptr; }
  void read_note(const Shape& shape, void* note);

 private:
  bool read(void* event);
  bool next_own(void* event);

  Trace trace_;
  Int count_ = 0;
  Schema wanted_;
  Schema recorded_;
  std::unique_ptr<Recall> recall_;
  std::unique_ptr<ExternalTrace> external_;
  std::string_view note_;
};

// `run_innerspec`, fed from a Trace.
template <class Machine>
auto run_innerspec_on(Machine machine, Context& context,
                      const typename Machine::Arguments& arguments, const Trace& trace,
                      const OwnEvents& own) {
  Replay replay(context, trace, machine.schema(), own);
  return run_innerspec(std::move(machine), context, arguments,
                       [&](auto& event) { return replay.next(event); });
}

// The `withInit` clause of an `over`, for Instances::step.
template <class Function>
struct Init {
  // Calls `feed` on each event of a key's past. `keys` and `filter` are the other clauses.
  template <class Event, class Key>
  void replay(Context& context, Instant instant, const auto& blueprint, const Key& key,
              const auto& keys, const auto& filter, auto feed) const {
    OwnEvents own{log, blueprint.logged_schema(), instant - 1};
    if_given(keys, [&](const auto& /*keys*/) { own.key = {&blueprint.key_shape(), &key}; });
    Replay replay(context, trace_for(key), blueprint.schema(), own);
    for (Event event{}; replay.next(event);) {
      if (!replay.is_own() || was_given(key, filter, replay)) feed(event);
    }
  }

  // Keeps an event for the instances to come: for those of `keys`, if there is such a clause.
  template <class Key>
  void record(Context& context, Instant instant, const auto& blueprint, const void* event,
              std::optional<std::span<const Key>> keys, const auto& filter) const {
    if (log == nullptr) return;
    Reflected note;
    if_given(filter, [&](const auto& when) { note = {&when.shape, &when.note}; });
    if (!keys) return log->record(context, instant, blueprint.logged_schema(), event, note);
    log->record_under({&blueprint.key_shape(), keys->data(), keys->size(), sizeof(Key)}, context,
                      instant, blueprint.logged_schema(), event, note);
  }

  static bool was_given(const auto& key, const auto& filter, Replay& replay) {
    bool passes = true;
    if_given(filter, [&](const auto& when) {
      std::remove_cvref_t<decltype(when.note)> note{};
      replay.read_note(when.shape, &note);
      passes = when.test(key, note);
    });
    return passes;
  }

  Function trace_for;       // a key
  EventLog* log = nullptr;  // if that may be a range of the monitor's own events
};
template <class Function, class... Log>
Init(Function, Log...) -> Init<Function>;

}  // namespace lola
