#include "recording/recording.h"

#include "recording/instances.h"
#include "support/overloaded.h"

namespace lolac::recording {
namespace {

// However long an instance has been idle, this many of its events are there to be shown.
constexpr Int kAlwaysKept = 8;

}  // namespace

Recording::Recording(Setup setup, Int kept_events, std::function<bool()> run_on)
    : Environment(std::move(setup)),
      kept_events_(kept_events),
      run_on_(std::move(run_on)),
      streams_(machine().streams.size()) {}

Recording::~Recording() = default;

bool Recording::reaches(Instant instant) {
  while (instant > arrived() && run_on_ && run_on_()) {
  }
  return instant >= 1 && instant <= arrived();
}

const Event& Recording::event(Instant instant) const {
  if (instant <= forgotten_) throw Forgotten{};
  return events_[instant - forgotten_ - 1];
}

Value Recording::value(ir::StreamId stream, Instant instant) {
  const bool is_to_come = world().program.streams[stream].is_eager && run_on_;
  do {
    if (const Value* known = known_value(stream, instant)) return *known;
  } while (is_to_come && run_on_());
  const Value worked_out = work_out(stream, instant);
  return loose_values_[{instant, stream}] = worked_out;
}

const Value* Recording::known_value(ir::StreamId id, Instant instant) const {
  if (const auto* input = world().program.streams[id].as<ir::InputId>())
    return &event(instant).record.fields[input->index];
  if (const Value* kept = recorded(id).column.find(instant)) return kept;
  const auto loose = loose_values_.find({instant, id});
  return loose != loose_values_.end() ? &loose->second : nullptr;
}

Value Recording::work_out(ir::StreamId id, Instant instant) {
  const Overloaded work_out_kind{
      [&](ir::InputId) { return *known_value(id, instant); },
      [&](const ir::Equation& equation) { return evaluate(equation.body, instant); },
      [&](const ir::Over&) -> Value {
        // Only the machine can step its instances, and it has stopped.
        if (!table(id).fault) throw Forgotten{};
        throw lola::Fault(*table(id).fault);
      },
      [](const ir::Log&) -> Value { return Record{}; },
  };
  return std::visit(work_out_kind, world().tallied(id).definition);
}

Instant Recording::since(ir::StreamId stream, Instant instant) const {
  return recorded(stream).column.since(instant);
}

RecordedTable& Recording::table(ir::StreamId over) {
  std::unique_ptr<RecordedTable>& table = recorded(over).table;
  if (table == nullptr) table = std::make_unique<RecordedTable>();
  return *table;
}

void Recording::move_on_to(Instant instant) {
  loose_values_.erase(loose_values_.begin(), loose_values_.lower_bound({instant, {}}));
  if (instant > 1 && (instant - 1) % kept_events_ == 0) forget_before(instant - kept_events_);
}

void Recording::forget_before(Instant instant) {
  const Instant first = instant - plan().lookback - kAlwaysKept;
  if (first <= forgotten_ + 1) return;
  events_.erase(events_.begin(), events_.begin() + (first - 1 - forgotten_));
  if (events_.size() < events_.capacity() / 4) events_.shrink_to_fit();
  forgotten_ = first - 1;
  for (RecordedStream& stream : streams_) {
    stream.column.forget_before(first);
    if (stream.table != nullptr) stream.table->forget_before(first);
  }
}

void Recorder::arrived(const Event& event) {
  recording_.events_.push_back(event);
  if (event.is_recalled) ++recording_.recalled_;
  // Without a way to run on, they may have taken the last event for the end of the trace.
  if (!recording_.run_on_) recording_.loose_values_.clear();
}

void Recorder::computed(ir::StreamId stream, Instant instant, const Value& value) {
  if (recording_.world().program.streams[stream].is_eager) {
    recording_.recorded(stream).column.store(instant, value);
  } else if (recording_.run_on_) {
    recording_.loose_values_[{instant, stream}] = value;
  }
}

void Recorder::failed(ir::StreamId stream, Instant instant, const lola::Fault& fault) {
  recording_.failure_ = {stream, instant};
  if (const auto& table = recording_.recorded(stream).table) table->fault = fault;
}

void Recorder::stepping(ir::StreamId table, Instant instant) {
  recording_.table(table).now = instant;
}

std::unique_ptr<interpret::Observer> Recorder::observe_instance(ir::StreamId table,
                                                                const Value& key,
                                                                const Recording::Setup& instance) {
  return recording_.table(table).add(
      key, std::make_unique<Recording>(instance, recording_.kept_events_));
}

}  // namespace lolac::recording
