#include "recording/instances.h"

#include <algorithm>

namespace lolac::recording {
namespace {

class InstanceRecorder final : public Recorder {
 public:
  InstanceRecorder(Instance& instance, const RecordedTable& table)
      : Recorder(*instance.recording), instance_(instance), table_(table) {}
  ~InstanceRecorder() override { instance_.dropped = table_.now; }

  void decided() override {
    Recorder::decided();
    if (table_.now > instance_.born) return instance_.decided_at.push_back(table_.now);
    // It is being fed its past, which may be long.
    ++instance_.earlier_rows;
    recording_.move_on_to(recording_.rows());
  }

 private:
  Instance& instance_;
  const RecordedTable& table_;
};

}  // namespace

Instant Instance::own_instant(Instant instant) const {
  return earlier_rows + (std::ranges::upper_bound(decided_at, instant) - decided_at.begin());
}

std::unique_ptr<interpret::Observer> RecordedTable::add(const Value& key,
                                                        std::unique_ptr<Recording> recording) {
  Instance& instance = instances_.emplace(key, Instance{key, std::move(recording), now})->second;
  return std::make_unique<InstanceRecorder>(instance, *this);
}

const Instance* RecordedTable::find(const Value& key, Instant instant) const {
  for (auto [at, end] = instances_.equal_range(key); at != end; ++at) {
    if (at->second.born <= instant && instant < at->second.dropped) return &at->second;
  }
  return nullptr;
}

// Of several faults, a table raises that of the least key.
const Instance* RecordedTable::failed() const {
  for (const auto& [key, instance] : instances_) {
    if (instance.recording->failure()) return &instance;
  }
  return nullptr;
}

void RecordedTable::forget_before(Instant instant) {
  std::erase_if(instances_, [&](const auto& entry) { return entry.second.dropped <= instant; });
  for (auto& [key, instance] : instances_) {
    if (instance.born > instant) continue;
    instance.recording->forget_before(instance.own_instant(instant));
    instance.earlier_rows +=
        std::erase_if(instance.decided_at, [&](Instant at) { return at < instant; });
    instance.decided_at.shrink_to_fit();
  }
}

}  // namespace lolac::recording
