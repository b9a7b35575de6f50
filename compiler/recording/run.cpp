#include "recording/run.h"

#include "lola/fault.h"
#include "recording/evaluation.h"
#include "recording/instances.h"
#include "recording/tally.h"

namespace lolac::recording {
namespace {

constexpr int kDeepest = 200;
// However long an instance has been idle, this many of its events are there to be shown.
constexpr Int kAlwaysKept = 8;

}  // namespace

Run::Run(Setup& setup, ir::MachineId machine, Arguments arguments, Source source)
    : setup_(setup),
      machine_(machine),
      arguments_(std::move(arguments)),
      source_(std::move(source)),
      streams_(setup.program.machines[machine].streams.size()) {
  if (setup.plan(machine).has_log)
    journal_ = std::make_unique<Journal>(setup, machine, std::nullopt);
}

Run::~Run() = default;

void Run::push(SharedEvent event) {
  if (journal_ != nullptr) journal_->record(arrived() + 1, *event);
  if (event->origin.is_recalled) ++recalled_;
  events_.push_back(std::move(event));
}

bool Run::reaches(Instant instant) {
  while (instant > arrived() && source_ != nullptr) {
    if (SharedEvent event = source_()) {
      push(std::move(event));
    } else {
      source_ = nullptr;
    }
  }
  return instant >= 1 && instant <= arrived();
}

const SharedEvent& Run::event(Instant instant) const {
  if (instant <= forgotten_) throw Forgotten{};
  return events_[instant - forgotten_ - 1];
}

bool Run::advance() {
  if (!reaches(settled_ + 1)) return false;
  if (settled_ > 0 && settled_ % setup_.kept_events == 0) {
    forget_before(settled_ + 1 - setup_.kept_events);
  }
  for (const ir::StreamId stream : setup_.plan(machine_).eager) {
    failed_stream_ = stream;
    value(stream, settled_ + 1);
  }
  failed_stream_.reset();
  ++settled_;
  return true;
}

Value Run::value(ir::StreamId stream, Instant instant) {
  if (const Value* known = known_value(stream, instant)) return *known;
  StreamState& state = streams_[setup_.slot(stream)];
  if (!setup_.program.streams[stream].is_eager) {
    state.latest = compute(stream, instant);
    state.latest_instant = instant;
    return state.latest;
  }
  const Goal goal{this, stream, instant};
  if (depth_ == kDeepest) throw Goal(goal);
  depth_ == 0 ? pursue(goal) : compute_and_store(goal);
  return *state.column.find(instant);
}

const Value* Run::known_value(ir::StreamId id, Instant instant) const {
  const ir::Stream& stream = setup_.program.streams[id];
  if (const auto* input = stream.as<ir::InputId>()) {
    return &event(instant)->record.fields[input->index];
  }
  const StreamState& state = streams_[setup_.slot(id)];
  if (stream.is_eager) return state.column.find(instant);
  return state.latest_instant == instant ? &state.latest : nullptr;
}

Instant Run::since(ir::StreamId stream, Instant instant) const {
  return streams_[setup_.slot(stream)].column.since(instant);
}

void Run::pursue(Goal goal) {
  for (std::vector<Goal> waiting;;) {
    try {
      compute_and_store(goal);
      if (waiting.empty()) return;
      goal = waiting.back();
      waiting.pop_back();
    } catch (const Goal& deeper) {
      if (deeper.run != this) throw;
      waiting.push_back(std::exchange(goal, deeper));
    }
  }
}

void Run::compute_and_store(const Goal& goal) {
  struct Descent {
    int& depth;
    ~Descent() { --depth; }
  } const descent{++depth_};
  Value computed = compute(goal.stream, goal.instant);
  streams_[setup_.slot(goal.stream)].column.store(goal.instant, std::move(computed));
}

Value Run::compute(ir::StreamId id, Instant instant) try {
  const ir::Stream& stream = setup_.tallied(id);
  if (const auto* equation = stream.as<ir::Equation>()) {
    return Evaluation(*this, instant).run(equation->body);
  }
  if (stream.as<ir::Log>() != nullptr) return Record{};
  // A table has state, so its instants are taken in turn.
  if (instant > 1) value(id, instant - 1);
  return table(id).step(instant);
} catch (lola::Fault& fault) {
  if (fault.instant == 0) fault.instant = instant;
  throw;
}

void Run::forget_before(Instant instant) {
  const Instant first = instant - setup_.plan(machine_).lookback - kAlwaysKept;
  if (first <= forgotten_ + 1) return;
  events_.erase(events_.begin(), events_.begin() + (first - 1 - forgotten_));
  if (events_.size() < events_.capacity() / 4) events_.shrink_to_fit();
  forgotten_ = first - 1;
  for (StreamState& state : streams_) {
    state.column.forget_before(first);
    if (state.table != nullptr) state.table->forget_before(first);
  }
}

const Value& Run::argument(ir::FormalId formal) const {
  return std::ranges::find(arguments_, formal, &Arguments::value_type::first)->second;
}

Run::Arguments Run::arguments_for(const ir::Machine& inner, std::span<const Value> own) const {
  Arguments all;
  for (size_t i = 0; i < own.size(); ++i) all.emplace_back(inner.own_parameters[i], own[i]);
  for (const ir::FormalId formal : inner.inherited_parameters) {
    all.emplace_back(formal, argument(formal));
  }
  return all;
}

InstanceTable& Run::table(ir::StreamId over) {
  std::unique_ptr<InstanceTable>& table = streams_[setup_.slot(over)].table;
  if (table == nullptr) {
    table = std::make_unique<InstanceTable>(*this, *setup_.tallied(over).as<ir::Over>());
  }
  return *table;
}

Tally& Run::tally(ir::NodeId node) {
  std::unique_ptr<Tally>& tally = tallies_[node];
  if (tally == nullptr) tally = Tally::make(setup_.graph, setup_.graph[node]);
  return *tally;
}

}  // namespace lolac::recording
