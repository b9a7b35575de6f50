#pragma once

// Calls of the user's C++.
//
// A name may stand for overloads, so it is reached through a generated lambda, the callee.
// `callee(take, arguments...)` calls it and hands the result to `take` while the temporaries that
// the result may point into still live. It returns the std::type_identity of that result.

#include "lola/host.h"

namespace lola::host {

template <class Value, class Host>
concept Preferred = (!std::same_as<Value, Int> || std::same_as<Host, Int>) &&
                    (!std::same_as<Value, String> || std::same_as<Host, std::string_view>);

// Becomes whatever type a parameter has, provided that it fits; C++ would narrow without a word.
// A choosy one settles ties between overloads, such as those of std::abs.
template <class Value, bool IsChoosy>
struct Argument {
  const Value& value;

  template <class Host>
    requires Fits<Way::Lend, Value, Host> && (!IsChoosy || Preferred<Value, std::remove_cv_t<Host>>)
  operator Host() const {  // NOLINT(google-explicit-constructor)
    return converted_to<std::remove_cv_t<Host>>(value);
  }
};

struct Discard {
  void operator()(const auto& /*result*/) const {}
};

template <bool IsChoosy, class Callee, class... Values>
concept TakesAs = std::is_invocable_v<Callee, Discard, Argument<Values, IsChoosy>...>;

template <class Callee, class... Values>
concept Takes = TakesAs<true, Callee, Values...> || TakesAs<false, Callee, Values...>;

template <class Value, class Callee, class... Values>
using ArgumentOf = Argument<Value, TakesAs<true, Callee, Values...>>;

template <class Result, class Callee, class... Values>
concept Gives = Fits<
    Way::Take, Result,
    typename std::invoke_result_t<Callee, Discard, ArgumentOf<Values, Callee, Values...>...>::type>;

// For a foreign name without parameters: a constant, or a function of nothing.
template <class Named>
decltype(auto) evaluate(const Named& named) {
  if constexpr (std::is_invocable_v<const Named&>) {
    return named();
  } else {
    return named;
  }
}

// Makes a Fault of the exception being handled.
[[noreturn]] void fail_call(const char* name, Site site);

template <class Result, class Callee, class... Values>
Result call(const char* name, Site site, Callee callee, const Values&... values) {
  static_assert(Gives<Result, Callee, Values...>, "the C++ function no longer fits its Lola type");
  try {
    Result result{};
    callee([&](const auto& given) { from_host(given, result); },
           ArgumentOf<Values, Callee, Values...>{values}...);
    return result;
  } catch (...) {
    fail_call(name, site);
  }
}

// Never defined: lolac reads a type off the C++ compiler's complaint about it.
template <class T>
struct Reveal;

}  // namespace lola::host
