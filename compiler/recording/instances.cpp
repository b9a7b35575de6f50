#include "recording/instances.h"

#include <set>

#include "lola/map_ops.h"
#include "lola/nested.h"
#include "recording/evaluation.h"

namespace lolac::recording {

ValueMap as_set(const Value& keys) {
  if (keys.is<ValueMap>()) return keys.as<ValueMap>();
  ValueMap set;
  for (const Value& key : parts_of(keys)) set.insert(key, {});
  return set;
}

ValueList differing_keys(const ValueMap& old, const ValueMap& current) {
  std::set<Value, lola::KeyLess> suspects;
  const auto suspect = [&](const Value& key, const Value& /*value*/) { suspects.insert(key); };
  if (!current.changes_since(old, suspect, suspect)) {
    old.for_each_unordered(suspect);
    current.for_each_unordered(suspect);
  }
  // One map is finished with before the other is read, as they may share a table.
  std::vector<std::optional<Value>> former;
  for (const Value& key : suspects) {
    const Value* found = old.find(key);
    former.push_back(found != nullptr ? std::optional(*found) : std::nullopt);
  }
  ValueList keys;
  for (auto before = former.begin(); const Value& key : suspects) {
    const Value* after = current.find(key);
    const bool is_kept = *before ? after != nullptr && is_same(**before, *after) : after == nullptr;
    if (!is_kept) keys.push_back(key);
    ++before;
  }
  return keys;
}

Instant Instance::own_instant(Instant instant) const {
  if (sees_every_event) return earlier_events + instant - born + 1;
  return earlier_events + (std::ranges::upper_bound(fed_at, instant) - fed_at.begin());
}

InstanceTable::InstanceTable(Run& parent, const ir::Over& over)
    : parent_(parent),
      setup_(parent.setup()),
      over_(over),
      machine_(setup_.program.machines[over.machine]),
      key_shape_(setup_.graph.shapes.of(setup_.program.formals[machine_.own_parameters[0]].type)) {
  if (over.recalls) journal_.emplace(setup_, over.machine, over.note);
}

Value InstanceTable::step(Instant now) try {
  if (fault_) throw lola::Fault(*fault_);
  const ValueMap parameters = as_set(evaluate(over_.parameters, now));
  const ValueList keys = over_.keys ? lola::keys(as_set(evaluate(*over_.keys, now))) : ValueList();
  const Value note = over_.note ? evaluate(*over_.note, now) : Record{};
  follow(parameters, now);

  if (over_.keys) {
    for (const Value& key : keys) {
      const auto entry = live_.find(key);
      if (entry != live_.end() && passes(key, note, now)) feed(entry->second, now);
    }
  } else {
    for (auto& [key, instance] : live_) {
      if (passes(key, note, now)) feed(instance, now);
    }
  }
  if (journal_ && over_.keys)
    journal_->record_under(key_shape_, keys, now, *parent_.event(now), note);
  if (journal_ && !over_.keys) journal_->record(now, *parent_.event(now), note);

  if (setup_.graph.kind_of(over_.parameters) == TypeKind::Set) return results_;
  return results_.empty() ? Value::nothing() : Value::just(lola::values(results_)[0]);
} catch (const lola::Fault& fault) {
  fault_ = fault;
  throw;
}

Value InstanceTable::evaluate(ir::NodeId root, Instant now, std::span<const Value> arguments) {
  return Evaluation(parent_, now).run(root, arguments);
}

bool InstanceTable::passes(const Value& key, const Value& note, Instant now) {
  return !over_.filter || evaluate(*over_.filter, now, std::array{key, note}).as<bool>();
}

void InstanceTable::follow(const ValueMap& parameters, Instant now) {
  std::vector<std::pair<Value, std::optional<Value>>> entering;
  const ValueList changed = differing_keys(parameters_, parameters);
  for (const Value& key : changed) {
    if (live_.contains(key)) continue;
    entering.emplace_back(key, std::nullopt);
    if (over_.past) entering.back().second = evaluate(*over_.past, now, {&key, 1});
  }
  // The parent is asked for nothing more, so from here on the step is not interrupted.
  for (const Value& key : changed) {
    auto entry = live_.extract(key);
    if (entry.empty()) continue;
    entry.mapped().dropped = now;
    dropped_.insert(std::move(entry));
    results_.erase(key);
  }
  for (const auto& [key, past] : entering) admit(key, past, now);
  parameters_ = parameters;
}

void InstanceTable::admit(const Value& key, const std::optional<Value>& past, Instant now) {
  lola::check_room_for_instance(setup_.context, live_.size(), machine_.name);
  Run::Source source;
  if (!over_.is_subtraced()) {
    source = [&parent = parent_, next = now]() mutable {
      return parent.reaches(next) ? parent.event(next++) : nullptr;
    };
  }
  Instance& instance = live_[key] = {
      .key = key,
      .run = std::make_unique<Run>(setup_, over_.machine,
                                   parent_.arguments_for(machine_, {&key, 1}), std::move(source)),
      .born = now,
      .sees_every_event = !over_.is_subtraced()};
  if (!past) return;

  Past events(setup_, past->as<lola::Trace>(), over_.machine, journal_ ? &*journal_ : nullptr,
              now - 1, over_.keys ? lola::Reflected{&key_shape_, &key} : lola::Reflected{});
  while (SharedEvent event = events.next()) {
    if (events.note() && !passes(key, *events.note(), now)) continue;
    instance.run->push(std::move(event));
    ++instance.earlier_events;
    // One that sees every event may look ahead, so it needs its whole past before it starts.
    if (!instance.sees_every_event) catch_up(instance, instance.earlier_events);
  }
}

void InstanceTable::feed(Instance& instance, Instant now) {
  if (!instance.sees_every_event) {
    instance.run->push(parent_.event(now));
    instance.fed_at.push_back(now);
  }
  catch_up(instance, instance.own_instant(now));
}

void InstanceTable::catch_up(Instance& instance, Instant own_instant) try {
  while (instance.run->settled() < own_instant) instance.run->advance();
  const Value latest = instance.run->value(machine_.outputs[0], own_instant);
  const Value* former = results_.find(instance.key);
  if (former == nullptr || !is_same(Value(*former), latest)) results_.insert(instance.key, latest);
} catch (lola::Fault& fault) {
  failed_ = &instance;
  lola::leave_instance(fault, machine_.name, {&key_shape_, &instance.key});
  throw;
}

const Instance* InstanceTable::find(const Value& key, Instant instant) const {
  const auto live = live_.find(key);
  if (live != live_.end() && live->second.born <= instant) return &live->second;
  for (auto [at, end] = dropped_.equal_range(key); at != end; ++at) {
    if (at->second.born <= instant && instant < at->second.dropped) return &at->second;
  }
  return nullptr;
}

void InstanceTable::forget_before(Instant instant) {
  std::erase_if(dropped_, [&](const auto& entry) { return entry.second.dropped <= instant; });
  for (auto& [key, instance] : live_) {
    if (instance.born > instant) continue;
    instance.run->forget_before(instance.own_instant(instant));
    instance.earlier_events +=
        std::erase_if(instance.fed_at, [&](Instant at) { return at < instant; });
    instance.fed_at.shrink_to_fit();
  }
}

}  // namespace lolac::recording
