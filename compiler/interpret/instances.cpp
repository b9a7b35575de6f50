#include "interpret/instances.h"

#include "lola/map_ops.h"

namespace lolac::interpret {
namespace {

// In ascending order, from a Set or a Maybe.
ValueList keys_in(const Value& value) {
  return value.is<ValueMap>() ? lola::keys(value.as<ValueMap>()) : parts_of(value);
}

bool holds(const ValueList& keys, const Value& key) {
  return std::binary_search(keys.begin(), keys.end(), key, lola::KeyLess());
}

}  // namespace

InstanceTable::InstanceTable(World& world, const ir::Over& over)
    : world_(world),
      over_(over),
      machine_(world.program.machines[over.machine]),
      key_shape_(world.graph.shapes.of(world.program.formals[machine_.own_parameters[0]].type)),
      note_shape_(over.note ? &world.graph.shapes.of(world.graph.type_of(*over.note)) : nullptr) {}

Value InstanceTable::step(Machine& parent, const Machine::Moment& now) {
  const ValueList parameters = keys_in(parent.evaluate(over_.parameters, now));
  std::optional<ValueList> keys;
  if (over_.keys) keys = keys_in(parent.evaluate(*over_.keys, now));
  const Value note = over_.note ? parent.evaluate(*over_.note, now) : Value();

  std::erase_if(live_, [&](const auto& entry) { return !holds(parameters, entry.first); });
  for (const Value& key : parameters) {
    if (!live_.contains(key)) live_.emplace(key, admit(key, parent, now));
  }
  for (auto& [key, instance] : live_) {
    if (keys && !holds(*keys, key)) continue;
    if (over_.filter && !parent.evaluate(*over_.filter, now, std::array{key, note}).as<bool>())
      continue;
    as_instance(key, now, [&, &instance = instance](const Machine::Arguments& arguments) {
      over_.is_subtraced() ? instance.feed(now.context, arguments, parent.trace[now.instant])
                           : instance.catch_up(now.context, arguments, parent.trace, now.instant);
    });
  }
  if (over_.recalls) record(keys, note, parent, now);
  return result();
}

InstanceTable::Instance InstanceTable::admit(const Value& key, Machine& parent,
                                             const Machine::Moment& now) {
  lola::check_room_for_instance(now.context, live_.size(), machine_.name);
  Instance instance(Machine(world_, over_.machine));
  if (!over_.past) return instance;
  const Value past = parent.evaluate(*over_.past, now, {&key, 1});
  const lola::Schema schema = world_.schema(over_.machine);
  const lola::Reflected index = over_.keys ? lola::Reflected{&key_shape_, &key} : lola::Reflected{};
  lola::Replay replay(now.context, past.as<lola::Trace>(), schema,
                      {&log_, schema, now.instant - 1, index});
  for (Machine::Event event; replay.next(&event);) {
    if (replay.is_own() && over_.filter) {
      Value note;
      replay.read_note(*note_shape_, &note);
      if (!parent.evaluate(*over_.filter, now, std::array{key, note}).as<bool>()) continue;
    }
    as_instance(key, now, [&](const Machine::Arguments& arguments) {
      instance.feed(now.context, arguments, event);
    });
  }
  return instance;
}

void InstanceTable::as_instance(const Value& key, const Machine::Moment& now,
                                const std::function<void(const Machine::Arguments&)>& work) {
  Machine::Arguments arguments;
  arguments.values.push_back({machine_.own_parameters[0], key});
  for (const ir::FormalId formal : machine_.inherited_parameters) {
    arguments.values.push_back({formal, now.arguments[formal]});
  }
  try {
    work(arguments);
  } catch (lola::Fault& fault) {
    lola::leave_instance(fault, machine_.name, {&key_shape_, &key});
    throw;
  }
}

void InstanceTable::record(const std::optional<ValueList>& keys, const Value& note, Machine& parent,
                           const Machine::Moment& now) {
  const lola::Schema schema = world_.schema(over_.machine);
  const Machine::Event* event = &parent.trace[now.instant];
  if (!keys) return log_.record(now.context, now.instant, schema, event, {note_shape_, &note});
  log_.record_under({&key_shape_, keys->begin(), keys->size(), sizeof(Value)}, now.context,
                    now.instant, schema, event, {note_shape_, &note});
}

Value InstanceTable::result() const {
  ValueMap results;
  for (const auto& [key, instance] : live_) {
    if (instance.has_value()) results.insert(key, instance.value());
  }
  if (world_.graph.kind_of(over_.parameters) == TypeKind::Set) return results;
  return results.empty() ? Value::nothing() : Value::just(lola::values(results)[0]);
}

}  // namespace lolac::interpret
