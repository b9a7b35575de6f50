#pragma once

// One instant of `over` or `mover`.

#include "lola/instance_tables.h"

namespace lola {

// Stands for a clause that was not written.
struct NoClause {};

// What is left of a `when` clause: a test of a key against a note taken at the event's instant.
template <class Note, class Test>
struct When {
  const Note& note;
  const Shape& shape;
  Test test;
};
template <class Note, class Test>
When(const Note&, const Shape&, Test) -> When<Note, Test>;

// A `withInit` clause: a function from a key to a Trace.
template <bool MayRecall, class Function>
struct Init {
  static constexpr bool kMayRecall = MayRecall;
  Function trace_for;
};

template <class Function>
Init<true, Function> recalling(Function trace_for) {
  return {trace_for};
}

template <class Function>
Init<false, Function> fetching(Function trace_for) {
  return {trace_for};
}

template <class Key, class Machine, class Table>
class Instances : public Table {
 public:
  using Event = typename Machine::Event;

  // `events` is the current event, or the parent's Lookahead if the instances look ahead.
  // `arguments_for` makes the arguments of a key's instance.
  template <class Events, class Bind, class Parameters, class Keys, class Filter, class Past>
  void step(Context& context, Instant instant, const Events& events, Bind arguments_for,
            const Parameters& parameters, const Keys& keys, const Filter& filter,
            const Past& past) {
    this->follow(parameters, [&](const Key& key) {
      check_room_for_instance(context, this->count(), Machine::name());
      Instance<Machine> instance;
      if constexpr (kIsGiven<Past>) {
        const Reflected index = kIsGiven<Keys> ? reflect(key) : Reflected{};
        Replay replay(context, past.trace_for(key), Machine::schema(),
                      {&log_, Machine::schema(), instant - 1, index});
        for (Event event{}; replay.next(&event);) {
          if (replay.is_own() && !was_given(key, filter, replay)) continue;
          as_instance(key, [&] { instance.feed(context, arguments_for(key), event); });
        }
      }
      return instance;
    });

    const auto deliver = [&](const Key& key, Instance<Machine>& instance) {
      if constexpr (kIsGiven<Filter>) {
        if (!filter.test(key, filter.note)) return;
      }
      as_instance(key, [&] {
        if constexpr (LooksAhead<Machine>) {
          instance.catch_up(context, arguments_for(key), events, instant);
        } else {
          instance.feed(context, arguments_for(key), events);
        }
      });
    };
    if constexpr (kIsGiven<Keys>) {
      with_each(keys, [&](std::span<const Key> each) {
        for (const Key& key : each) this->update(key, deliver);
        if constexpr (requires { requires Past::kMayRecall; })
          record(each, context, instant, events, filter);
      });
    } else {
      this->update_all(deliver);
      if constexpr (requires { requires Past::kMayRecall; }) {
        log_.record(context, instant, Machine::schema(), &event_at(events, instant),
                    note_of(filter));
      }
    }
  }

  void persist(Archive& archive) {
    Table::persist(archive);
    log_.persist(archive);
  }

 private:
  template <class Clause>
  static constexpr bool kIsGiven = !std::is_same_v<Clause, NoClause>;

  static Reflected reflect(const Key& key) { return {&Machine::key_shape(), &key}; }

  static const Event& event_at(const Event& event, Instant /*instant*/) { return event; }
  static const Event& event_at(const Lookahead<Event>& trace, Instant instant) {
    return trace[instant];
  }

  static Reflected note_of(NoClause /*filter*/) { return {}; }
  static Reflected note_of(const auto& filter) { return {&filter.shape, &filter.note}; }

  static bool was_given(const Key& /*key*/, NoClause /*filter*/, Replay& /*replay*/) {
    return true;
  }
  static bool was_given(const Key& key, const auto& filter, Replay& replay) {
    std::remove_cvref_t<decltype(filter.note)> note{};
    replay.read_note(filter.shape, &note);
    return filter.test(key, note);
  }

  static void with_each(const Maybe<Key>& key, auto use) {
    if (key) use({&key.value, 1});
  }
  static void with_each(const Set<Key>& set, auto use) {
    const List<Key> each = keys(set);
    use({each.begin(), each.size()});
  }

  static void as_instance(const Key& key, auto work) {
    try {
      work();
    } catch (Fault& fault) {
      leave_instance(fault, Machine::name(), reflect(key));
      throw;
    }
  }

  void record(std::span<const Key> keys, Context& context, Instant instant, const Event& event,
              const auto& filter) {
    log_.record_under({&Machine::key_shape(), keys.data(), keys.size(), sizeof(Key)}, context,
                      instant, Machine::schema(), &event, note_of(filter));
  }

  EventLog log_;
};

template <class Key, class Machine>
using MaybeOver = Instances<Key, Machine, SingleInstance<Key, Machine>>;

template <class Key, class Machine>
using Over = Instances<Key, Machine, InstanceTable<Key, Machine, ResultMap>>;

template <class Key, class Machine>
using OverInPlace = Instances<Key, Machine, InstanceTable<Key, Machine, ResultJournal>>;

}  // namespace lola
