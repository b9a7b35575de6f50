#pragma once

// Makes a Program of a specification's main machine.

#include "lola/instance.h"
#include "lola/program.h"

namespace lola {

template <class Machine>
class MachineMonitor final : public Monitor {
 public:
  explicit MachineMonitor(Context& context, const auto&... machine_arguments)
      : machine_{machine_arguments...}, context_(context) {}
  [[gnu::cold, gnu::noinline]] ~MachineMonitor() override = default;

  void consume(const void* events, size_t count, Sink& sink) override {
    for (const Event& event : std::span(static_cast<const Event*>(events), count)) {
      prefetch_beyond(event);
      if constexpr (LooksAhead<Machine>) {
        machine_.trace.push(event);
        emit_decided(sink, false);
      } else {
        Row row{};
        step(machine_, context_, arguments_, event, row);
        emit(row, sink);
      }
    }
  }

  void idle(Sink& sink) override { emit_decided(sink, true); }

  void raise_alerts(Sink& sink) override {
    if constexpr (LooksAhead<Machine>) {
      for (const Int count = machine_.trigger_count(); count > 0; ++triggers_ahead_) {
        const typename Machine::Moment now{context_, arguments_,
                                           rows_ + 1 + triggers_ahead_ / count};
        Maybe<String> alert;
        const auto evaluate = [&] { alert = machine_.trigger(triggers_ahead_ % count, now); };
        if (!machine_.trace.try_ahead(machine_, now, alerting_, evaluate)) return;
        if (alert) sink.alert(now.instant, alert.value);
      }
    }
  }

  void finish(Sink& sink) override {
    if constexpr (LooksAhead<Machine>) machine_.trace.finish();
    emit_decided(sink, false);
  }

  void persist(Archive& archive) override {
    archive.number(rows_);
    if (archive.version > 1) archive.number(triggers_ahead_);
    archive.machine(Archive::Root::Main, machine_);
  }

 private:
  using Event = typename Machine::Event;
  using Row = typename Machine::Row;

  // The events were written by another core.
  static void prefetch_beyond(const Event& event) {
    constexpr size_t kDistance = 1024, kCacheLine = 64;
    const uintptr_t ahead = reinterpret_cast<uintptr_t>(&event) + kDistance;
    for (size_t offset = 0; offset < sizeof event; offset += kCacheLine)
      __builtin_prefetch(reinterpret_cast<const void*>(ahead + offset));
  }

  [[gnu::always_inline]] void emit_decided(Sink& sink, bool early) {
    if constexpr (LooksAhead<Machine>) {
      for (Row row{}; machine_.trace.advance(machine_, context_, arguments_, row, early);) {
        emit(row, sink);
      }
    }
  }

  void emit(Row& row, Sink& sink) {
    ++rows_;
    row.for_each_trigger([&](const Maybe<String>& alert) {
      if (LooksAhead<Machine> && triggers_ahead_ > 0) {
        --triggers_ahead_;
      } else if (alert) {
        sink.alert(rows_, alert.value);
      }
    });
    if (has_last_ && identical(row.outputs, last_.outputs)) return sink.repeat_row();
    has_last_ = true;
    last_.outputs = std::move(row.outputs);
    sink.row(&last_.outputs);
  }

  Machine machine_;
  Context& context_;
  const typename Machine::Arguments arguments_{};
  Row last_{};
  bool has_last_ = false;
  Instant rows_ = 0;
  Int triggers_ahead_ = 0;  // of the waiting rows, how many triggers have had their turn
  [[no_unique_address]] std::conditional_t<LooksAhead<Machine>, Pursuit, Unit> alerting_;
};

template <class Machine>
class MachineClause final : public Clause {
 public:
  MachineClause(Context& context, Machine machine)
      : context_(context), instance_(std::move(machine)) {}

  const void* feed(const void* event) override {
    instance_.feed(context_, {}, *static_cast<const typename Machine::Event*>(event));
    return &instance_.value();
  }
  void persist(Archive& archive) override { archive.machine(Archive::Root::Until, instance_); }

 private:
  Context& context_;
  Instance<Machine> instance_;
};

template <class Constants>
void provide_constants(Context& context) {
  if (context.constants == nullptr) context.constants = std::make_shared<Constants>();
}

template <class Machine, class Constants = Unit>
class CompiledClause final : public ClauseProgram {
 public:
  const Shape& shape() const override { return Machine::value_shape(); }
  std::unique_ptr<Clause> start(Context& context) const override {
    provide_constants<Constants>(context);
    return std::make_unique<MachineClause<Machine>>(context, Machine{});
  }
};

template <class Machine, class Constants = Unit>
class CompiledProgram final : public Program {
 public:
  CompiledProgram(std::span<const Field> printed, std::string_view assumed_format,
                  StateFormat current, StateFormat format_1,
                  void (*history)(Context&, Archive&) = nullptr) {
    event = kEventType<typename Machine::Event>;
    inputs = Machine::schema();
    outputs = printed;
    format = assumed_format;
    state = current;
    format_1_state = format_1;
    persist_history = history;
  }

  std::unique_ptr<Monitor> start(Context& context) const override {
    provide_constants<Constants>(context);
    return std::make_unique<MachineMonitor<Machine>>(context);
  }
};

}  // namespace lola
