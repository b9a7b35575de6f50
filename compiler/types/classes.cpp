#include "types/classes.h"

#include <algorithm>

namespace lolac::types {
namespace {

struct Wording {
  std::string_view name;
  std::string_view description;
};

constexpr std::array<Wording, kClasses.size()> kWordings = {{
    {"Keyed", "a set or a map"},
    {"Elems", "a list, a set, a map or a Maybe"},
    {"Entries", "a list, a set, a map or a Maybe"},
    {"Num", "a number"},
    {"Joinable", "a list or a String"},
    {"Sized", "a list, a String, a set or a map"},
    {"Data", "a value with no function in it"},
}};

}  // namespace

std::optional<Class> class_named(std::string_view name) {
  const auto* found = std::ranges::find(kWordings, name, &Wording::name);
  if (found == kWordings.end()) return std::nullopt;
  return kClasses[found - kWordings.begin()];
}

std::string_view describe(Class of) { return kWordings[index_of(of)].description; }

bool admits(Class of, TypeKind kind, bool is_maybe) {
  const bool is_keyed = kind == TypeKind::Set || kind == TypeKind::Map;
  const bool is_joinable = kind == TypeKind::List || kind == TypeKind::String;
  switch (of) {
    case Class::Keyed:
      return is_keyed;
    case Class::Elems:
    case Class::Entries:
      return is_keyed || kind == TypeKind::List || is_maybe;
    case Class::Num:
      return kind == TypeKind::Int || kind == TypeKind::Double;
    case Class::Joinable:
      return is_joinable;
    case Class::Sized:
      return is_keyed || is_joinable;
    case Class::Data:
      return kind != TypeKind::Function && kind != TypeKind::Trace && kind != TypeKind::Spec;
  }
  return false;
}

bool admits_all(Classes classes, TypeKind kind) {
  return std::ranges::all_of(
      kClasses, [&](Class of) { return !classes[index_of(of)] || admits(of, kind, false); });
}

}  // namespace lolac::types
