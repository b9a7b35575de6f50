#include "types/foreign_types.h"

#include <set>

namespace lolac::types {
namespace {

class Obstacles {
 public:
  explicit Obstacles(TypeTable& types) : types_(types) {}

  // The first one in a type, as a message names it.
  std::optional<std::string> in(TypeId id) {
    const Type& type = types_[id];
    if (type.kind == TypeKind::Function) return "a function";
    if (type.kind == TypeKind::Trace || type.kind == TypeKind::Spec)
      return fmt::format("a {}", name_of(type.kind));
    if (cleared_.contains(id)) return std::nullopt;
    if (!entered_.insert(id).second) return fmt::format("the recursive type {}", types_.show(id));
    if (type.kind == TypeKind::Data) {
      for (const Constructor& constructor : types_.constructors(id)) {
        if (auto found = among(constructor.fields)) return found;
      }
    } else if (auto found = among(type.arguments)) {
      return found;
    }
    cleared_.insert(id);
    return std::nullopt;
  }

  std::optional<std::string> among(const std::vector<TypeId>& parts) {
    for (const TypeId part : parts) {
      if (auto found = in(part)) return found;
    }
    return std::nullopt;
  }

 private:
  TypeTable& types_;
  std::set<TypeId> entered_;
  std::set<TypeId> cleared_;
};

}  // namespace

void check_foreign_types(typed::Program& program, Diagnostics& diagnostics) {
  for (const ForeignFunction& function : program.foreign.functions) {
    std::vector<TypeId> parts = function.parameters;
    parts.push_back(function.result);
    if (const auto obstacle = Obstacles(program.types).among(parts))
      diagnostics.report(Problem::ForeignType, function.type_span, *obstacle);
  }
}

}  // namespace lolac::types
