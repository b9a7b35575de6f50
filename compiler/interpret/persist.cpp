// Saving and loading an interpreted machine, as analysis/state.h lays it out.

#include "interpret/instances.h"
#include "lola/map.h"

namespace lolac::interpret {

void Machine::persist(lola::Archive& archive) {
  trace.persist(archive, schema(), world_.schedule.machines.at(id_).event_depth);
  for (const analysis::SavedStream& saved : world_.saved_streams(id_)) {
    const ir::Stream& stream = world_.program.streams[saved.id];
    const lola::Shape& shape = world_.graph.shapes.of(stream.type);
    for (Int at = std::max<Int>(1, trace.begun() + 1 - saved.past); at <= trace.begun(); ++at) {
      if (const auto* input = stream.as<ir::InputId>()) {
        archive.value(*world_.input(*input).slot.shape, &trace.event_to_persist(at));
      } else {
        archive.value(shape, &timelines_[saved.id].value_to_persist(at));
      }
    }
    if (saved.timeline) trace.persist(archive, shape, timelines_[saved.id], *saved.timeline);
    if (stream.as<ir::Log>() != nullptr) log_.persist(archive);
    if (stream.as<ir::Over>() != nullptr) table(saved.id).persist(archive);
    if (saved.key_set && archive.is_loading() && trace.begun() > 0) {
      timelines_[*saved.key_set].value_to_persist(trace.begun()) = table(saved.id).keys();
    }
  }
}

const lola::Shape& Machine::value_shape() const {
  return world_.graph.shapes.of(world_.program.streams[definition_.outputs[0]].type);
}

void InstanceTable::persist(lola::Archive& archive) {
  const Int count = archive.exchange(std::ssize(live_));
  auto entry = live_.begin();
  for (Int i = 0; i < count; ++i, ++entry) {
    Value key = archive.is_loading() ? Value() : entry->first;
    archive.value(key_shape_, &key);
    if (archive.is_loading()) entry = live_.emplace(key, Machine(world_, over_.machine)).first;
    entry->second.persist(archive);
  }
  log_.persist(archive);
}

ValueMap InstanceTable::keys() const {
  ValueMap set;
  for (const auto& [key, instance] : live_) set.insert(key, {});
  return set;
}

}  // namespace lolac::interpret
