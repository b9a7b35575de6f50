#include "types/type_parts.h"

#include <algorithm>
#include <set>

#include "types/limits.h"

namespace lolac::types {
namespace {

bool fits(const TypeTable& types, TypeId type, size_t& room) {
  if (room-- == 0) return false;
  return std::ranges::all_of(types[type].arguments,
                             [&](TypeId argument) { return fits(types, argument, room); });
}

}  // namespace

std::vector<TypeId> parts_of(const TypeTable& types, std::span<const TypeId> roots) {
  std::set<TypeId> seen(roots.begin(), roots.end());
  std::vector<TypeId> parts(seen.begin(), seen.end());
  for (size_t next = 0; next < parts.size(); ++next) {
    for (const TypeId argument : types[parts[next]].arguments) {
      if (seen.insert(argument).second) parts.push_back(argument);
    }
  }
  return parts;
}

bool is_too_large(const TypeTable& types, TypeId type) {
  size_t room = kLargestType;
  return !fits(types, type, room);
}

bool holds_too_many_types(TypeTable& types, TypeId type) {
  std::set<TypeId> seen;
  std::vector<TypeId> pending{type};
  while (!pending.empty() && seen.size() <= kLargestType) {
    const TypeId next = pending.back();
    pending.pop_back();
    if (!seen.insert(next).second) continue;
    pending.insert(pending.end(), types[next].arguments.begin(), types[next].arguments.end());
    for (const Constructor& constructor : types.constructors(next)) {
      pending.insert(pending.end(), constructor.fields.begin(), constructor.fields.end());
    }
  }
  return seen.size() > kLargestType;
}

TypeId curried(TypeTable& types, std::span<const TypeId> parameters, TypeId result) {
  for (auto parameter = parameters.rbegin(); parameter != parameters.rend(); ++parameter) {
    result = types.make(TypeKind::Function, {*parameter, result});
  }
  return result;
}

}  // namespace lolac::types
