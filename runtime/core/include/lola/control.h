#pragma once

// Laziness, recursion and faults as generated code spells them.

#include <optional>

#include "lola/compare.h"
#include "lola/context.h"
#include "lola/fault.h"
#include "lola/shape.h"
#include "lola/string.h"

namespace lola {

// A `let` binding: evaluated when first needed, and at most once.
template <class Compute>
class Lazy {
 public:
  explicit Lazy(Compute compute) : compute_(compute) {}

  const auto& operator()() {
    if (!value_) value_.emplace(compute_());
    return *value_;
  }

 private:
  Compute compute_;
  std::optional<std::invoke_result_t<Compute>> value_;
};

// Fills in a blank value, from another Context or else by `compute`, and keeps it in its slot.
void settle_once(Context& context, size_t slot, const Shape& shape, std::shared_ptr<void> value,
                 void (*compute)(const void* closure, void* value), const void* closure);

// A constant that only a running monitor can compute. That is done when it is first needed, and its
// value or its fault then serves every machine and every thread.
template <class T, class Compute>
const T& once(Context& context, size_t slot, const Shape& shape, const Compute& compute) {
  if (slot >= context.once_values.size() || context.once_values[slot] == nullptr) [[unlikely]] {
    const auto call = [](const void* closure, void* value) {
      *static_cast<T*>(value) = (*static_cast<const Compute*>(closure))();
    };
    settle_once(context, slot, shape, std::make_shared<T>(), call, &compute);
  }
  return *static_cast<const T*>(context.once_values[slot].get());
}

// Both say whether the variable may have changed. The new value may be a part of the old.

template <class T>
bool assign(T& variable, const T& value) {
  if (identical(variable, value)) return false;
  variable = T(value);
  return true;
}

template <class T>
bool replace(T& variable, T value) {
  variable = std::move(value);
  return true;
}

inline constexpr uint32_t kDeepestRecursion = 100'000;

// Lives for one call of a recursive function.
class CallDepth {
 public:
  CallDepth(Context& context, Site site) : depth_(context.recursion_depth) {
    if (depth_ == kDeepestRecursion) fail("recursion is more than 100000 calls deep", site);
    ++depth_;
  }
  CallDepth(const CallDepth&) = delete;
  ~CallDepth() { --depth_; }

 private:
  uint32_t& depth_;
};

template <class T>
[[noreturn]] T error(const String& message, Site site) {
  fail(message.view(), site);
}

// Evaluates early what may turn out not to be needed. The outcome is a tuple of whether it failed,
// the fault's site and message, and the value; `resume` raises the fault that was put off.
template <class Outcome, class Compute>
Outcome attempt(Compute compute) {
  try {
    return {false, {}, {}, compute()};
  } catch (const Fault& fault) {
    return {true, String(fault.site), String(fault.message), {}};
  }
}

[[noreturn]] inline void raise_again(const String& site, const String& message) {
  fail(message.view(), std::string(site.view()).c_str());
}

template <class Outcome>
auto resume(const Outcome& outcome) {
  const auto& [failed, site, message, value] = outcome;
  if (failed) raise_again(site, message);
  return value;
}

}  // namespace lola
