#pragma once

// Reflection for values. A Shape tells the precompiled runtime how a type lies in memory, so that
// one reader, one writer and one binary codec serve every specification, compiled or interpreted.

#include <span>
#include <string_view>

#include "lola/basics.h"

namespace lola {

struct Shape;

// A part of an object.
struct Slot {
  const Shape* shape = nullptr;
  size_t offset = 0;
};

// A value and its shape; without one, nothing.
struct Reflected {
  const Shape* shape = nullptr;
  const void* value = nullptr;
};

struct Field {
  std::string_view name;  // empty for a positional field
  Slot slot;
};

struct Variant {
  std::string_view name;
  std::span<const Field> fields;
};

// Lists, sets and maps. A list's or a set's element is passed as `key`, with a null `value`.
struct CollectionOps {
  using Filler = void (*)(void* state, void* key, void* value);
  using Visitor = void (*)(void* state, const void* key, const void* value);

  size_t (*size)(const void* collection);
  // Adds the entry that `fill` writes into default-constructed objects; a later key wins.
  void (*add)(void* collection, Filler fill, void* state);
  // In list order, or ascending by key.
  void (*for_each)(const void* collection, Visitor visit, void* state);
  // If there is one: the same in any order, which is faster.
  void (*for_each_unordered)(const void* collection, Visitor visit, void* state) = nullptr;
};

// A value that lives behind a pointer, or inside another representation.
struct BoxOps {
  // A fresh inner value to write to.
  void* (*open)(const Shape& box, void* object);
  const void* (*view)(const Shape& box, const void* object);
};

struct Shape {
  enum class Kind : uint8_t {
    Bool,    // bool
    Int,     // Int
    Double,  // double
    String,  // String
    Tuple,   // one unnamed variant
    Data,    // with two variants or more, the object starts with a Tag
    Maybe,   // laid out as Data, with the variants Nothing and Just
    List,
    Set,
    Map,
    Box,  // in every format, the same as its `value`
  };

  Kind kind;
  std::string_view name;  // the type as a user writes it, for messages
  std::span<const Variant> variants;
  const Shape* key = nullptr;    // a Map's key; a List's or a Set's element
  const Shape* value = nullptr;  // a Map's value; a Box's content
  // Empties a collection, or returns a tagged object to its default. Call it before filling either:
  // the fields of the variants that a value does not have must hold their defaults.
  void (*reset)(void* object) = nullptr;
  const CollectionOps* collection = nullptr;
  const BoxOps* box = nullptr;
  size_t position = 0;  // for the use of `box`
};

inline constexpr Shape kBoolShape{Shape::Kind::Bool, "Bool"};
inline constexpr Shape kIntShape{Shape::Kind::Int, "Int"};
inline constexpr Shape kDoubleShape{Shape::Kind::Double, "Double"};
inline constexpr Shape kStringShape{Shape::Kind::String, "String"};

// One field of the trace, and where it goes in an event. Two inputs may read the same field, or one
// a part of the other's.
struct Input {
  std::string_view path;  // dots reach into nested JSON, but a key that holds the dots wins
  Slot slot;
  // A Bool, for a field that is kept only in case a nested monitor recalls it. If there is one, a
  // missing or ill-typed field sets it instead of making the trace bad.
  Slot is_absent;
};

// How to make an array of events.
struct EventType {
  size_t size;
  void* (*create)(size_t count);
  void (*destroy)(void* events);
};

template <class Event>
inline constexpr EventType kEventType{sizeof(Event),
                                      [](size_t count) -> void* { return new Event[count](); },
                                      [](void* events) { delete[] static_cast<Event*>(events); }};

// The fields that one monitor reads. The event may have others, which are left alone.
using Schema = std::span<const Input>;

}  // namespace lola
