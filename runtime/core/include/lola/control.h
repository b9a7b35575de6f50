#pragma once

// Laziness, recursion and faults as generated code spells them.

#include <optional>

#include "lola/compare.h"
#include "lola/context.h"
#include "lola/fault.h"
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
