#pragma once

// One instant of `over` or `mover`. Compiled monitors and the interpreter both run this.

#include "lola/instance_tables.h"

namespace lola {

// Stands for a clause that was not written.
struct NoClause {};

// Calls `use` on a clause if there is one, and says whether there is. Generated code knows that
// when it is compiled, and the interpreter when it runs.
bool if_given(const auto& clause, auto use) { return use(clause), true; }
bool if_given(const NoClause& /*clause*/, auto /*use*/) { return false; }
template <class Clause>
bool if_given(const std::optional<Clause>& clause, auto use) {
  return clause && if_given(*clause, use);
}

// What is left of a `when` clause: a test of a key against a note taken at the event's instant.
template <class Note, class Test>
struct When {
  const Note& note;
  const Shape& shape;
  Test test;
};
template <class Note, class Test>
When(const Note&, const Shape&, Test) -> When<Note, Test>;

template <class Key, class Machine, class Table>
class Instances : public Table {
 public:
  using Event = typename Machine::Event;

  // `events` is the current event, or the parent's Lookahead if the instances have one.
  // `arguments_for` makes the arguments of a key's instance. `past` is an Init (lola/recall.h).
  template <class Blueprint = CompiledBlueprint<Machine>>
  void step(Context& context, Instant instant, const auto& events, auto arguments_for,
            const auto& parameters, const auto& keys, const auto& filter, const auto& past,
            const Blueprint& blueprint = {}) {
    const auto as_instance = [&](const Key& key, auto work) {
      try {
        work();
      } catch (Fault& fault) {
        leave_instance(fault, blueprint.name(), {&blueprint.key_shape(), &key});
        throw;
      }
    };

    this->follow(parameters, [&](const Key& key) {
      check_room_for_instance(context, this->count(), blueprint.name());
      Instance<Machine> instance = blueprint.instantiate(key);
      if_given(past, [&](const auto& init) {
        init.template replay<Event>(
            context, instant, blueprint, key, keys, filter, [&](const Event& event) {
              as_instance(key, [&] { instance.feed(context, arguments_for(key), event); });
            });
      });
      return instance;
    });

    const auto deliver = [&](const Key& key, Instance<Machine>& instance) {
      bool passes = true;
      if_given(filter, [&](const auto& when) { passes = when.test(key, when.note); });
      if (!passes) return;
      as_instance(key, [&] {
        if constexpr (LooksAhead<Machine>) {
          instance.catch_up(context, arguments_for(key), events, instant);
        } else {
          instance.feed(context, arguments_for(key), events);
        }
      });
    };
    const auto record = [&](std::optional<std::span<const Key>> under) {
      if_given(past, [&](const auto& init) {
        init.record(context, instant, blueprint, &event_at(events, instant), under, filter);
      });
    };
    const bool is_keyed = if_given(keys, [&](const auto& given) {
      with_each(given, [&](std::span<const Key> each) {
        for (const Key& key : each) this->update(key, deliver);
        record(each);
      });
    });
    if constexpr (kMayBeAbsent<std::remove_cvref_t<decltype(keys)>>) {
      if (is_keyed) return;
      this->update_all(deliver);
      record(std::nullopt);
    }
  }

 private:
  template <class Clause>
  static constexpr bool kMayBeAbsent =
      std::is_same_v<Clause, NoClause> || requires(Clause clause) { clause.has_value(); };

  // NOLINTNEXTLINE(bugprone-return-const-ref-from-parameter): the event outlives the step
  static const Event& event_at(const Event& event, Instant /*instant*/) { return event; }
  static const Event& event_at(const Lookahead<Event>& trace, Instant instant) {
    return trace[instant];
  }

  static void with_each(const Maybe<Key>& key, auto use) {
    if (key) use({&key.value, 1});
  }
  static void with_each(const List<Key>& list, auto use) { use({list.begin(), list.size()}); }
  static void with_each(const Set<Key>& set, auto use) { with_each(keys(set), use); }
};

template <class Key, class Machine>
using MaybeOver = Instances<Key, Machine, SingleInstance<Key, Machine>>;

template <class Key, class Machine, class KeySet = Set<Key>>
using Over = Instances<Key, Machine, InstanceTable<Key, Machine, ResultMap, KeySet>>;

template <class Key, class Machine>
using OverInPlace = Instances<Key, Machine, InstanceTable<Key, Machine, ResultJournal>>;

}  // namespace lola
