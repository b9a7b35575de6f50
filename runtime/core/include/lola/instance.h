#pragma once

#include "lola/nested.h"

namespace lola {

// A machine at rest, with the latest value that it gave.
template <class Machine>
class Instance {
 public:
  using Event = typename Machine::Event;
  using Arguments = typename Machine::Arguments;
  using Value = decltype(Machine::Row::value);

  Instance() = default;
  explicit Instance(Machine machine) : machine_(std::move(machine)) {}

  bool has_value() const { return machine_.instant > 0; }
  const Value& value() const { return row_.value; }

  void feed(Context& context, const Arguments& arguments, const Event& event) {
    step(machine_, context, arguments, event, row_);
  }

  void persist(Archive& archive) {
    machine_.persist(archive);
    if (has_value()) archive.value(machine_.value_shape(), &row_.value);
  }

 private:
  Machine machine_;
  typename Machine::Row row_{};
};

// One that looks ahead reads on in its parent's trace, past the instant whose value is wanted.
template <LooksAhead Machine>
class Instance<Machine> {
 public:
  using Event = typename Machine::Event;
  using Arguments = typename Machine::Arguments;
  using Value = decltype(Machine::Row::value);

  Instance() = default;
  explicit Instance(Machine machine) : machine_(std::move(machine)) {}

  bool has_value() const { return machine_.trace.rows() > 0; }
  const Value& value() const { return row_.value; }

  void feed(Context& context, const Arguments& arguments, const Event& event) {
    machine_.trace.push(event);
    while (machine_.trace.advance(machine_, context, arguments, row_, false)) {
    }
  }

  // Brings the value up to the parent's instant. May throw Undecided, and be called again.
  void catch_up(Context& context, const Arguments& arguments, const Lookahead<Event>& parent,
                Instant instant) {
    auto& own = machine_.trace;
    if (!own.looks_ahead()) return feed(context, arguments, parent[instant]);
    if (!lead_) lead_ = own.arrived() + 1 - instant;
    while (own.rows() < instant + *lead_) {
      if (own.advance(machine_, context, arguments, row_, false)) continue;
      const Instant next = own.arrived() + 1 - *lead_;
      if (next <= parent.arrived()) {
        own.push(parent[next]);
      } else if (parent.has_ended()) {
        own.finish();
      } else if (!own.advance(machine_, context, arguments, row_, true)) {
        throw Undecided{};
      }
    }
  }

  void persist(Archive& archive) {
    machine_.persist(archive);
    if (has_value()) archive.value(machine_.value_shape(), &row_.value);
    if (machine_.trace.looks_ahead() && archive.exchange(lead_.has_value()) != 0) {
      lead_ = archive.exchange(lead_.value_or(0));
    }
  }

 private:
  Machine machine_;
  typename Machine::Row row_{};
  std::optional<Int> lead_;  // of its instants over its parent's
};

// How a table makes its instances, and describes them. A compiled machine's type says it all; the
// interpreter's machines have one type, so it has a blueprint of its own.
template <class Machine>
struct CompiledBlueprint {
  static Instance<Machine> instantiate(const auto& /*key*/) { return {}; }
  static std::string_view name() { return Machine::name(); }
  static const Shape& key_shape() { return Machine::key_shape(); }
  static Schema schema() { return Machine::schema(); }
  static Schema logged_schema() { return Machine::schema(); }  // what history keeps of an event
};

}  // namespace lola
