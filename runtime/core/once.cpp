#include <map>
#include <mutex>
#include <variant>

#include "lola/codec.h"
#include "lola/control.h"

namespace lola {

// Threads cannot share a value, since even reading one writes to it. So they share its bytes.
struct OnceOutcomes {
  std::recursive_mutex mutex;  // held while one is computed, which may need another
  std::map<size_t, std::variant<std::string, Fault>> by_slot;
};

namespace {

OnceOutcomes& outcomes_of(Context& context) {
  if (context.owner() != nullptr) return outcomes_of(*context.owner());
  static std::mutex first_use;
  const std::lock_guard lock(first_use);
  if (context.once_outcomes == nullptr) context.once_outcomes = std::make_shared<OnceOutcomes>();
  return *context.once_outcomes;
}

}  // namespace

void settle_once(Context& context, size_t slot, const Shape& shape, std::shared_ptr<void> value,
                 void (*compute)(const void* closure, void* value), const void* closure) {
  OnceOutcomes& outcomes = outcomes_of(context);
  const std::lock_guard lock(outcomes.mutex);
  if (const auto known = outcomes.by_slot.find(slot); known != outcomes.by_slot.end()) {
    if (const auto* fault = std::get_if<Fault>(&known->second)) throw Fault(*fault);
    std::string_view bytes = std::get<std::string>(known->second);
    decode(bytes, shape, value.get());
  } else {
    try {
      compute(closure, value.get());
    } catch (const Fault& fault) {
      outcomes.by_slot.emplace(slot, fault);
      throw;
    }
    std::string bytes;
    encode(bytes, shape, value.get());
    outcomes.by_slot.emplace(slot, std::move(bytes));
  }
  if (context.once_values.size() <= slot) context.once_values.resize(slot + 1);
  context.once_values[slot] = std::move(value);
}

}  // namespace lola
