#pragma once

// The table of built-ins, by topic.

#include "builtins/builtin.h"
#include "lola/maybe.h"

namespace lolac {

std::span<const Builtin> scalar_builtins();
std::span<const Builtin> sequence_builtins();
std::span<const Builtin> map_builtins();
std::span<const Builtin> monitor_builtins();
std::span<const Builtin> format_builtins();
std::span<const Builtin> window_builtins();

using In = const Invocation&;

inline const String& text(In call, size_t argument) { return call[argument].as<String>(); }

// What the runtime gives, as a Value.
inline Value boxed(Value value) { return value; }

template <class T>
Value boxed(const lola::Maybe<T>& maybe) {
  return maybe ? Value::just(maybe.value) : Value::nothing();
}

template <class T>
Value boxed(const lola::List<T>& elements) {
  auto values = ValueList::with_capacity(elements.size());
  for (const T& element : elements) values.append_unchecked(element);
  return values;
}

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
