#pragma once

// The table of built-ins, by topic.

#include "builtins/builtin.h"

namespace lolac {

std::span<const Builtin> scalar_builtins();
std::span<const Builtin> sequence_builtins();
std::span<const Builtin> map_builtins();
std::span<const Builtin> monitor_builtins();

using In = const Invocation&;

// The function given as an argument, as something that the runtime's templates can call.
inline auto function(In call, size_t argument) {
  return [&call, argument](const auto&... values) -> Value {
    const std::array<Value, sizeof...(values)> given{values...};
    return call.apply(argument, given);
  };
}

inline auto predicate(In call, size_t argument) {
  return [inner = function(call, argument)](const auto&... values) -> bool {
    return inner(values...).template as<bool>();
  };
}

}  // namespace lolac
