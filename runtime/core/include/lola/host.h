#pragma once

// Converts between a monitor's values and the host's: the ordinary C++ of a foreign function, or of
// the program that embeds the monitor. No conversion that "fits" can lose anything.

#include <algorithm>
#include <array>
#include <concepts>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <tuple>
#include <variant>
#include <vector>

#include "lola/box.h"
#include "lola/map.h"
#include "lola/maybe.h"

namespace lola::host {

enum class Way {
  Lend,  // to the host, which may point into the value
  Copy,  // to the host, which may not
  Take,  // from the host
};

// What the host has given is no value of its Lola type.
struct BadValue {
  const char* description;
};

// One per kind of value, with `fits`, `to_host` and `from_host`.
template <class Value>
struct Bridge;

template <Way W, class Value, class Host>
concept Fits = Bridge<Value>::template fits<W, std::remove_cvref_t<Host>>();

// Both overwrite their second argument, and reuse its storage where they can.
template <class Value, class Host>
void to_host(const Value& value, Host& host) {
  Bridge<Value>::to_host(value, host);
}
template <class Host, class Value>
void from_host(const Host& host, Value& value) {
  Bridge<Value>::from_host(host, value);
}

template <class Host, class Value>
Host converted_to(const Value& value) {
  Host host{};
  to_host(value, host);
  return host;
}
template <class Value, class Host>
Value converted_from(const Host& host) {
  Value value{};
  from_host(host, value);
  return value;
}

[[noreturn]] void reject_input(const char* name, const BadValue& bad);

template <class Host, class Value>
void read_input(const char* name, const Host& host, Value& value) {
  try {
    from_host(host, value);
  } catch (const BadValue& bad) {
    reject_input(name, bad);
  }
}

template <class T, class... Choices>
concept OneOf = (std::same_as<T, Choices> || ...);

template <class Number>
  requires std::is_arithmetic_v<Number>
struct Bridge<Number> {
  template <Way W, class Host>
  static constexpr bool fits() {
    if constexpr (std::same_as<Number, Int>) {
      return OneOf<Host, long, long long> ||
             (W == Way::Take && OneOf<Host, int8_t, int16_t, int32_t, uint8_t, uint16_t, uint32_t>);
    } else {
      return std::same_as<Host, Number> ||
             (W == Way::Take && std::same_as<Number, double> && std::same_as<Host, float>);
    }
  }
  static void to_host(Number value, auto& host) { host = value; }
  static void from_host(Number host, Number& value) { value = host; }
};

template <>
struct Bridge<String> {
  template <Way W, class Host>
  static constexpr bool fits() {
    return std::same_as<Host, std::string> ||
           (W != Way::Copy && std::same_as<Host, std::string_view>) ||
           (W == Way::Take && OneOf<std::decay_t<Host>, char*, const char*>);
  }
  static void to_host(const String& value, auto& host) { host = value.view(); }
  static void from_host(std::string_view host, String& value);
  static void from_host(const char* host, String& value);
};

template <class T>
struct Bridge<Maybe<T>> {
  template <Way W, class Host>
  static constexpr bool fits() {
    return requires {
      requires Fits<W, T, typename Host::value_type>;
      requires std::same_as<Host, std::optional<typename Host::value_type>>;
    };
  }
  static void to_host(const Maybe<T>& value, auto& host) {
    value ? lola::host::to_host(value.value, host.emplace()) : host.reset();
  }
  static void from_host(const auto& host, Maybe<T>& value) {
    value = host ? just(converted_from<T>(*host)) : Maybe<T>();
  }
};

// Only a library's types are recursive, and lolac writes those itself, so there is no `fits`.
template <class T>
struct Bridge<Box<T>> {
  template <class Host>
  static void to_host(const Box<T>& value, std::shared_ptr<const Host>& host) {
    host = std::make_shared<const Host>(converted_to<Host>(*value));
  }
  static void from_host(const auto& host, Box<T>& value) {
    if (host == nullptr) throw BadValue{"a null pointer"};
    value = Box<T>(converted_from<T>(*host));
  }
};

template <class Host, Way W>
concept Container = requires(Host host, typename Host::value_type element) {
  host.begin() != host.end();
  requires W == Way::Take || requires { host.insert(host.end(), std::move(element)); };
};

template <class T>
struct Bridge<List<T>> {
  template <class Host>
  static constexpr bool kIsView = std::is_arithmetic_v<T> && std::same_as<Host, std::span<const T>>;

  template <Way W, class Host>
  static constexpr bool fits() {
    // A set would lose the order and the repeats.
    if constexpr (Container<Host, W> && !requires { typename Host::key_type; }) {
      return Fits<W, T, typename Host::value_type>;
    } else {
      return W == Way::Lend && kIsView<Host>;
    }
  }
  template <class Host>
  static void to_host(const List<T>& value, Host& host) {
    if constexpr (kIsView<Host>) {
      host = Host(value.begin(), value.size());
    } else {
      host.clear();
      if constexpr (requires { host.reserve(0); }) host.reserve(value.size());
      for (const T& element : value)
        host.insert(host.end(), converted_to<typename Host::value_type>(element));
    }
  }
  template <class Host>
  static void from_host(const Host& host, List<T>& value) {
    value = List<T>::with_capacity(std::distance(host.begin(), host.end()));
    for (const typename Host::value_type& element : host)
      value.append_unchecked(converted_from<T>(element));
  }
};

// The entries are read from a sorted copy, so the host cannot be lent any part of them.
template <class Key, class Value>
struct Bridge<Map<Key, Value>> {
  static constexpr bool kIsSet = std::same_as<Value, Unit>;

  template <Way W, class Host>
  static constexpr bool fits() {
    constexpr Way kWay = W == Way::Take ? Way::Take : Way::Copy;
    if constexpr (!Container<Host, W>) {
      return false;
    } else if constexpr (kIsSet) {
      return Fits<kWay, Key, typename Host::value_type>;
    } else {
      return requires {
        requires Fits<kWay, Key, typename Host::value_type::first_type>;
        requires Fits<kWay, Value, typename Host::value_type::second_type>;
      };
    }
  }
  template <class Host>
  static void to_host(const Map<Key, Value>& value, Host& host) {
    using Element = typename Host::value_type;
    host.clear();
    for (const auto& entry : value.entries()) {
      if constexpr (kIsSet) {
        host.insert(host.end(), converted_to<Element>(entry.key));
      } else {
        using HostKey = std::remove_const_t<typename Element::first_type>;
        host.insert(host.end(), Element(converted_to<HostKey>(entry.key),
                                        converted_to<typename Element::second_type>(entry.value)));
      }
    }
  }
  template <class Host>
  static void from_host(const Host& host, Map<Key, Value>& value) {
    value = {};
    for (const typename Host::value_type& element : host) {
      if constexpr (kIsSet) {
        value.insert(converted_from<Key>(element), {});
      } else {
        value.insert(converted_from<Key>(element.first), converted_from<Value>(element.second));
      }
    }
  }
};

// Some members of a struct, against the parts of a std::tuple, std::pair or std::array.
template <class Members>
struct Parts;

template <class Owner, class Type>
Type type_of_member(Type Owner::*);

template <auto... Pointers>
struct Parts<Members<Pointers...>> {
  static constexpr size_t kCount = sizeof...(Pointers);

  template <Way W, class Host>
  static constexpr bool fits() {
    if constexpr (requires { requires std::tuple_size<Host>::value == kCount; }) {
      return each_fits<W, Host>(std::make_index_sequence<kCount>());
    } else {
      return false;
    }
  }
  static void to_host(const auto& value, auto&& host) {
    std::apply([&](auto&... parts) { (lola::host::to_host(value.*Pointers, parts), ...); }, host);
  }
  static void from_host(const auto& host, auto& value) {
    std::apply([&](auto&... parts) { (lola::host::from_host(parts, value.*Pointers), ...); }, host);
  }

 private:
  template <Way W, class Host, size_t... I>
  static constexpr bool each_fits(std::index_sequence<I...> /*positions*/) {
    return (Fits<W, decltype(type_of_member(Pointers)), std::tuple_element_t<I, Host>> && ...);
  }
};

// For each data type, generated code declares `host_form(const Type*)`, whose result is the
// Enumeration, Record or Sum below that bridges it.
template <class Value>
concept Data = requires(const Value* value) { host_form(value); };

template <Data Value>
struct Bridge<Value> : decltype(host_form(static_cast<const Value*>(nullptr))){};

template <class Value>
concept Tuple = Structure<Value> && !Data<Value> && !requires(Value maybe) { maybe.tag; };

template <Tuple Value>
struct Bridge<Value> : Parts<typename Value::Members> {};

// `Names::all<Host>()` lists the host's enumerators that are called like the constructors.
template <class Names>
struct Enumeration {
  template <Way W, class Host>
  static constexpr bool fits() {
    return std::is_enum_v<Host> && requires { Names::template all<Host>(); };
  }
  template <class Host>
  static void to_host(auto value, Host& host) {
    static constexpr auto kAll = Names::template all<Host>();
    host = kAll[static_cast<Tag>(value)];
  }
  template <class Host, class Value>
  static void from_host(Host host, Value& value) {
    static constexpr auto kAll = Names::template all<Host>();
    const auto found = std::find(kAll.begin(), kAll.end(), host);
    if (found == kAll.end()) throw BadValue{"an enumerator that no constructor is called like"};
    value = static_cast<Value>(found - kAll.begin());
  }
};

struct Anything {
  template <class T>
  operator T() const;  // NOLINT(google-explicit-constructor)
};

template <class Aggregate, size_t... I>
constexpr bool has_members(std::index_sequence<I...> /*positions*/) {
  return requires { Aggregate{(static_cast<void>(I), Anything())...}; };
}

// `Form::Members` are a constructor's fields, and `Form::tie(host)` the host's of the same names.
template <class Form>
struct Record {
  using Fields = Parts<typename Form::Members>;

  template <Way W, class Host>
  static constexpr bool fits() {
    if constexpr (std::is_class_v<Host> && requires(Host host) { Form::tie(host); }) {
      return (W == Way::Take || is_all_of<Host>()) &&
             Fields::template fits<W, decltype(Form::tie(std::declval<Host&>()))>();
    } else {
      return false;
    }
  }
  static void to_host(const auto& value, auto& host) { Fields::to_host(value, Form::tie(host)); }
  static void from_host(const auto& host, auto& value) {
    Fields::from_host(Form::tie(host), value);
  }

 private:
  // A member that no field fills would pass for a value.
  template <class Host>
  static constexpr bool is_all_of() {
    return std::is_aggregate_v<Host> &&
           !has_members<Host>(std::make_index_sequence<Fields::kCount + 1>());
  }
};

// A std::variant of one Record per constructor, in their order.
template <class... Forms>
struct Sum {
  template <Way W, class Host>
  static constexpr bool fits() {
    return requires(const Host host) { requires decltype(each_fits<W>(host))::value; };
  }
  static void to_host(const auto& value, auto& host) {
    with_constructor(static_cast<size_t>(value.tag), [&]<size_t I, class Form>() {
      Record<Form>::to_host(value, host.template emplace<I>());
    });
  }
  template <class Value>
  static void from_host(const auto& host, Value& value) {
    if (host.valueless_by_exception()) throw BadValue{"a std::variant with no value"};
    value = {.tag = static_cast<typename Value::Tag>(host.index())};
    with_constructor(host.index(), [&]<size_t I, class Form>() {
      Record<Form>::from_host(std::get<I>(host), value);
    });
  }

 private:
  template <Way W, class... Alternatives>
    requires(sizeof...(Alternatives) == sizeof...(Forms))
  static auto each_fits(const std::variant<Alternatives...>& /*host*/) {
    return std::bool_constant<(Record<Forms>::template fits<W, Alternatives>() && ...)>();
  }

  static void with_constructor(size_t index, auto visit) {
    [&]<size_t... I>(std::index_sequence<I...>) {
      ((index == I ? visit.template operator()<I, Forms>() : void()), ...);
    }(std::index_sequence_for<Forms...>());
  }
};

}  // namespace lola::host
