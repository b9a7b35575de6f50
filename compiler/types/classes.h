#pragma once

#include <array>
#include <bitset>
#include <optional>
#include <string_view>

#include "support/type.h"

namespace lolac::types {

// The built-in classes. The first three relate a container to a second type that it determines.
enum class Class {
  Keyed,     // Set k and Map k v, with k
  Elems,     // [e], Set e, Map k e and Maybe e, with e
  Entries,   // the same, but Map k v with (k, v)
  Num,       // Int and Double
  Joinable,  // lists and String
  Sized,     // lists, String, Set and Map
  Data,      // whatever holds no function, Trace or Spec
};
constexpr size_t kRelationCount = 3;
inline constexpr std::array kClasses = {Class::Keyed,    Class::Elems, Class::Entries, Class::Num,
                                        Class::Joinable, Class::Sized, Class::Data};
using Classes = std::bitset<kClasses.size()>;

constexpr size_t index_of(Class of) { return static_cast<size_t>(of); }
constexpr bool is_relation(Class of) { return index_of(of) < kRelationCount; }

std::optional<Class> class_named(std::string_view name);

// For messages: "a number", "a set or a map".
std::string_view describe(Class of);

// Judged by the outermost constructor alone.
bool admits(Class of, TypeKind kind, bool is_maybe);

// What an ambiguous type may become, best first. If none of them is in all of a type's classes,
// no type is.
inline constexpr std::array kDefaultKinds = {TypeKind::Int, TypeKind::List, TypeKind::Set,
                                             TypeKind::Map};
bool admits_all(Classes classes, TypeKind kind);

}  // namespace lolac::types
