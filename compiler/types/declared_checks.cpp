// What declared types must satisfy as a whole: they are finite, and containers hold only data.

#include <algorithm>

#include "support/dependency_order.h"
#include "types/declared_types.h"
#include "types/limits.h"
#include "types/type_parts.h"

namespace lolac::types {
namespace {

bool is_variable(const Type& type) { return type.kind == TypeKind::Variable; }

}  // namespace

void DeclaredTypes::check_declarations() {
  std::vector<DataId> all;
  for (const DataId data : types_.declarations.ids()) all.push_back(data);
  const auto mentioned_by = [&](DataId data) {
    std::vector<DataId> mentioned;
    for (const TypeId part : parts_of_fields(data)) {
      if (types_[part].kind == TypeKind::Data) mentioned.push_back({types_[part].identity});
    }
    return mentioned;
  };
  for (const std::vector<DataId>& group : dependency_order(all, mentioned_by)) {
    check_recursion(group);
    check_unfolding(group.front());
    note_if_opaque(group);
  }
  is_complete_ = true;
  check_containers();
}

// A type that recurs with a larger argument, as `T [a]` does in `T a`, has endless instances.
void DeclaredTypes::check_recursion(const std::vector<DataId>& group) {
  const std::set<DataId> members(group.begin(), group.end());
  const auto grows = [&](TypeId argument) {
    return !is_variable(types_[argument]) &&
           std::ranges::any_of(parts_of(types_, {&argument, 1}), [&](TypeId part) {
             return is_variable(types_[part]) && part != draft_.error_type;
           });
  };
  for (const DataId data : group) {
    for (const TypeId part : parts_of_fields(data)) {
      const Type& type = types_[part];
      if (type.kind == TypeKind::Data && members.contains({type.identity}) &&
          std::ranges::any_of(type.arguments, grows)) {
        diagnostics_
            .report(Problem::IrregularRecursion, written(data).name.span, written(data).name.text,
                    types_.show(part))
            .help("a type may recur only with plain type variables as its arguments");
      }
    }
  }
}

// Parameters let each declaration double the number of types that the one before it holds.
void DeclaredTypes::check_unfolding(DataId data) {
  const std::vector<TypeId>& parameters = types_.declarations[data].parameters;
  if (parameters.empty() || diagnostics_.has_errors()) return;
  if (holds_too_many_types(types_, types_.intern({TypeKind::Data, data.index, parameters}))) {
    diagnostics_.report(Problem::TypeTooLarge, written(data).name.span, kLargestType);
  }
}

void DeclaredTypes::note_if_opaque(const std::vector<DataId>& group) {
  if (std::ranges::any_of(group, [&](DataId data) { return has_opaque(parts_of_fields(data)); })) {
    draft_.opaque_declarations.insert(group.begin(), group.end());
  }
}

bool DeclaredTypes::check_containers() {
  bool are_sound = true;
  for (const auto [type, span] : std::exchange(unchecked_, {})) {
    if (!has_opaque(parts_of(types_, {&type, 1}))) continue;
    diagnostics_.report(Problem::NotData, span, "a set or a map", types_.show(type));
    are_sound = false;
  }
  return are_sound;
}

bool DeclaredTypes::has_opaque(std::span<const TypeId> parts) const {
  return std::ranges::any_of(parts, [&](TypeId part) {
    const Type& type = types_[part];
    return !admits(Class::Data, type.kind, false) ||
           (type.kind == TypeKind::Data && draft_.opaque_declarations.contains({type.identity}));
  });
}

std::vector<TypeId> DeclaredTypes::parts_of_fields(DataId data) const {
  std::vector<TypeId> fields;
  for (const Constructor& constructor : types_.declarations[data].constructors) {
    fields.insert(fields.end(), constructor.fields.begin(), constructor.fields.end());
  }
  return parts_of(types_, fields);
}

}  // namespace lolac::types
