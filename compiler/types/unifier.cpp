#include "types/unifier.h"

#include <algorithm>

#include "types/limits.h"

namespace lolac::types {

Unifier::Unifier(const Draft& draft) : draft_(draft), constrained_(1) {
  error_ = fresh();
  shared_[draft.error_type] = error_;
  for (const TypeId variable : draft.shared_variables) shared_[variable] = fresh();
}

TermId Unifier::add(Term term) {
  if (terms_.size() > kMostTerms) throw TooLarge();
  return terms_.add(std::move(term));
}

void Unifier::spend() {
  if (++steps_ > kMostInferenceSteps) throw TooLarge();
}

TermId Unifier::fresh() {
  return add({.kind = TypeKind::Variable,
              .state = {.level = static_cast<uint32_t>(constrained_.size() - 1)}});
}

TermId Unifier::fresh(Class of) {
  const TermId variable = fresh();
  require(of, variable);
  return variable;
}

TermId Unifier::make(TypeKind kind, std::vector<TermId> arguments) {
  return add({kind, 0, std::move(arguments)});
}

TermId Unifier::maybe(TermId element) {
  return add({TypeKind::Data, draft_.program.types.maybe_declaration.index, {element}});
}

TermId Unifier::function(TermId parameter, TermId result) {
  return make(TypeKind::Function, {parameter, result});
}

TermId Unifier::import(TypeId id, Renaming& renaming) {
  if (const auto known = renaming.find(id); known != renaming.end()) return known->second;
  const Type& type = draft_.program.types[id];
  if (type.kind == TypeKind::Variable) {
    const auto shared = shared_.find(id);
    return renaming[id] = shared != shared_.end() ? shared->second : fresh();
  }
  Term term{type.kind, type.identity};
  for (const TypeId argument : type.arguments) term.arguments.push_back(import(argument, renaming));
  const TermId result = add(std::move(term));
  if (type.kind == TypeKind::Set || type.kind == TypeKind::Map) require(Class::Data, result);
  return renaming[id] = result;
}

TermId Unifier::import(TypeId type) {
  Renaming renaming;
  return import(type, renaming);
}

TermId Unifier::import(const PrimitiveType& primitive) {
  Renaming renaming;
  for (const auto& [of, subject, determined] : primitive.constraints) {
    constrain(import(subject, renaming), of,
              determined ? std::optional(import(*determined, renaming)) : std::nullopt);
  }
  return import(primitive.type, renaming);
}

TermId Unifier::find(TermId id) const {
  while (const std::optional<TermId> link = terms_[id].state.link) id = *link;
  return id;
}

template <class Action>
std::optional<Conflict> Unifier::attempt(const Action& action) {
  trail_.clear();
  if (action()) return std::nullopt;
  for (; !trail_.empty(); trail_.pop_back())
    terms_[trail_.back().first].state = trail_.back().second;
  return conflict_;
}

std::optional<Conflict> Unifier::unify(TermId a, TermId b) {
  return attempt([&] { return merge(a, b); });
}

std::optional<Conflict> Unifier::require(Class of, TermId subject) {
  return attempt([&] { return constrain(subject, of, std::nullopt); });
}

Term::State& Unifier::change(TermId id) {
  trail_.emplace_back(id, terms_[id].state);
  return terms_[id].state;
}

bool Unifier::fail(Conflict conflict) {
  conflict_ = conflict;
  return false;
}

// Links point from newer terms to older ones where there is a choice, which keeps chains short.
bool Unifier::merge(TermId a, TermId b) {
  spend();
  const auto [older, newer] = std::minmax({find(a), find(b)});
  if (older == newer) return true;
  if (terms_[newer].is_variable()) return bind(newer, older);
  if (older == error_) {
    for (const TermId argument : terms_[newer].arguments) merge(error_, argument);
    return true;
  }
  if (terms_[older].is_variable()) return bind(older, newer);

  const Term& left = terms_[older];
  const Term& right = terms_[newer];
  if (left.kind != right.kind || left.identity != right.identity ||
      left.arguments.size() != right.arguments.size()) {
    return fail({Conflict::Kind::Shapes});
  }
  for (size_t i = 0; i < left.arguments.size(); ++i) {
    if (!merge(left.arguments[i], right.arguments[i])) return false;
  }
  if (find(older) != find(newer)) change(find(newer)).link = find(older);
  return true;
}

bool Unifier::bind(TermId variable, TermId value) {
  if (occurs(variable, value)) return fail({Conflict::Kind::Infinite});
  const Term::State was = terms_[variable].state;
  change(variable).link = value;
  lower_levels(value, was.level);
  return std::ranges::all_of(kClasses, [&](Class of) {
    return !was.classes[index_of(of)] ||
           constrain(value, of, is_relation(of) ? was.determined[index_of(of)] : std::nullopt);
  });
}

bool Unifier::occurs(TermId variable, TermId in) {
  bool is_found = false;
  walk({&in, 1}, false, [&](TermId id, const Term&) { is_found = is_found || id == variable; });
  return is_found;
}

// What an outer variable holds or determines cannot be generalised further in.
void Unifier::lower_levels(TermId root, uint32_t level) {
  walk({&root, 1}, true, [&](TermId id, const Term& term) {
    if (term.is_variable() && term.state.level > level) change(id).level = level;
  });
}

bool Unifier::constrain(TermId subject, Class of, std::optional<TermId> determined) {
  subject = find(subject);
  if (subject == error_) return !determined || merge(*determined, error_);
  const Term& term = terms_[subject];
  if (term.is_variable()) return constrain_variable(subject, of, determined);
  if (of == Class::Data) return constrain_to_data(subject);

  const bool is_maybe =
      term.kind == TypeKind::Data && term.identity == draft_.program.types.maybe_declaration.index;
  if (!admits(of, term.kind, is_maybe)) return fail({Conflict::Kind::OutsideClass, of, subject});
  if (of == Class::Keyed && !constrain_to_data(subject)) return false;
  return !determined || merge(*determined, determined_by(term, of));
}

bool Unifier::constrain_variable(TermId variable, Class of, std::optional<TermId> determined) {
  if (terms_[variable].needs(of)) {
    return !determined || merge(*determined, *terms_[variable].state.determined[index_of(of)]);
  }
  Term::State& state = change(variable);
  state.classes.set(index_of(of));
  if (std::ranges::none_of(kDefaultKinds,
                           [&](TypeKind kind) { return admits_all(state.classes, kind); })) {
    return fail({Conflict::Kind::OutsideClass, of, variable});
  }
  constrained_.back().push_back(variable);
  if (determined) {
    state.determined[index_of(of)] = determined;
    lower_levels(*determined, state.level);
  }
  return true;
}

bool Unifier::constrain_to_data(TermId subject) {
  bool is_data = true;
  walk({&subject, 1}, false, [&](TermId id, const Term& term) {
    if (term.is_variable()) {
      constrain_variable(id, Class::Data, std::nullopt);
    } else if (!admits(Class::Data, term.kind, false) ||
               (term.kind == TypeKind::Data &&
                draft_.opaque_declarations.contains({term.identity}))) {
      is_data = false;
    }
  });
  return is_data || fail({Conflict::Kind::OutsideClass, Class::Data, subject});
}

TermId Unifier::determined_by(const Term& container, Class relation) {
  if (container.kind != TypeKind::Map || relation == Class::Keyed) return container.arguments[0];
  return relation == Class::Elems ? container.arguments[1]
                                  : make(TypeKind::Tuple, container.arguments);
}

}  // namespace lolac::types
