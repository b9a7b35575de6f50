#pragma once

#include <string>

#include "types/unifier.h"

namespace lolac::types {

// Turns terms into the types of a TypeTable. The terms must not change while it lives.
class TypeExport {
 public:
  enum class Purpose {
    Program,  // a variable that is not a parameter becomes Int
    Message,  // only a numeric one does
  };

  TypeExport(const Unifier& unifier, TypeTable& types, Purpose purpose)
      : unifier_(unifier), types_(types), purpose_(purpose) {}

  // Must come before any term that holds the variable.
  TypeId parameter(TermId variable);

  // Throws TooLarge.
  TypeId operator()(TermId term) { return convert(term).type; }
  std::vector<TypeId> operator()(std::span<const TermId> terms);

 private:
  struct Exported {
    TypeId type;
    size_t size;
  };

  Exported convert(TermId id);

  const Unifier& unifier_;
  TypeTable& types_;
  Purpose purpose_;
  std::unordered_map<TermId, Exported> done_;
};

// For a message: the type in the user's syntax, or what is known of it, such as "a number".
std::string describe(TermId term, const Unifier& unifier, TypeTable& types);

}  // namespace lolac::types
