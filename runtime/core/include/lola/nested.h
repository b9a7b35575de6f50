#pragma once

// Running one machine inside another.
//
// A machine is a plain struct. One that needs no future has `step(context, arguments, event, row)`
// and counts its events in `instant`; one that does has a Lookahead named `trace`.

#include "lola/lookahead.h"
#include "lola/maybe.h"

namespace lola {

// Notes on a fault that it arose in a nested machine, and at which of that machine's events.
void leave_innerspec(Fault& fault, std::string_view name);
void leave_instance(Fault& fault, std::string_view name, Reflected key);

[[noreturn]] void fail_too_many_instances(size_t count, std::string_view name);

inline void check_room_for_instance(const Context& context, size_t alive, std::string_view name) {
  if (alive >= context.settings().max_instances) fail_too_many_instances(alive, name);
}

template <class Machine, class Arguments, class Event, class Row>
void step(Machine& machine, Context& context, const Arguments& arguments, const Event& event,
          Row& row) {
  try {
    machine.step(context, arguments, event, row);
  } catch (Fault& fault) {
    fault.instant = machine.instant;
    throw;
  }
}

// Feeds an innerspec from `next(event)` until it returns. Gives its last row, if it had any event.
template <class Machine, class Next>
auto run_innerspec(Machine machine, Context& context, const typename Machine::Arguments& arguments,
                   Next next) {  // NOLINT(performance-unnecessary-value-param): it has state
  typename Machine::Event event{};
  typename Machine::Row row{};
  bool has_row = false;
  const auto returns = [&](auto make_row) {
    try {
      while (make_row()) {
        has_row = true;
        if (row.is_done || !LooksAhead<Machine>) return row.is_done;
      }
      return false;
    } catch (Fault& fault) {
      leave_innerspec(fault, machine.name());
      throw;
    }
  };
  if constexpr (LooksAhead<Machine>) {
    const auto advance = [&](bool early) {
      return returns(
          [&] { return machine.trace.advance(machine, context, arguments, row, early); });
    };
    do {
      try {
        next(event) ? machine.trace.push(event) : machine.trace.finish();
      } catch (...) {
        // An event that cannot be had matters only if the result depends on it.
        if (advance(true)) break;
        throw;
      }
    } while (!advance(false) && !machine.trace.has_ended());
  } else {
    while (next(event) &&
           !returns([&] { return step(machine, context, arguments, event, row), true; })) {
    }
  }
  return has_row ? just(std::move(row.value)) : decltype(just(std::move(row.value))){};
}

}  // namespace lola
