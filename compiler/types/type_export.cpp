#include "types/type_export.h"

#include "types/limits.h"

namespace lolac::types {

TypeId TypeExport::parameter(TermId variable) {
  const auto [entry, is_new] = done_.try_emplace(unifier_.find(variable));
  if (is_new) entry->second = {types_.fresh_variable(), 1};
  return entry->second.type;
}

std::vector<TypeId> TypeExport::operator()(std::span<const TermId> terms) {
  std::vector<TypeId> types;
  for (const TermId term : terms) types.push_back(convert(term).type);
  return types;
}

TypeExport::Exported TypeExport::convert(TermId id) {
  id = unifier_.find(id);
  if (const auto known = done_.find(id); known != done_.end()) return known->second;
  const Term& term = unifier_[id];
  if (term.is_variable()) {
    const bool is_int = purpose_ == Purpose::Program || term.needs(Class::Num);
    return done_[id] = {is_int ? types_.make(TypeKind::Int) : types_.fresh_variable(), 1};
  }

  Type type{term.kind, term.identity};
  size_t size = 1;
  for (const TermId argument : term.arguments) {
    const Exported part = convert(argument);
    type.arguments.push_back(part.type);
    size += part.size;
  }
  if (size > kLargestType) throw TooLarge();
  return done_[id] = {types_.intern(type), size};
}

std::string describe(TermId term, const Unifier& unifier, TypeTable& types) {
  for (const Class of :
       {Class::Num, Class::Keyed, Class::Joinable, Class::Elems, Class::Entries, Class::Sized}) {
    if (unifier[term].needs(of)) return std::string(describe(of));
  }
  return types.show(TypeExport(unifier, types, TypeExport::Purpose::Message)(term));
}

}  // namespace lolac::types
