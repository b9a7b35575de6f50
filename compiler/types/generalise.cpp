// The Unifier's polymorphism: levels, defaults and instances.

#include <algorithm>
#include <unordered_set>

#include "types/limits.h"
#include "types/unifier.h"

namespace lolac::types {

void Unifier::enter_level() { constrained_.emplace_back(); }

std::vector<TermId> Unifier::generalise(std::span<const TermId> types) {
  for (const TermId type : types) check_size(type);
  const size_t level = constrained_.size() - 1;
  std::vector<TermId> parameters = local_variables(types);
  const std::unordered_set<TermId> determined(parameters.begin(), parameters.end());

  // Containers go first: their defaults decide their elements.
  std::vector<TermId> candidates = std::exchange(constrained_.back(), {});
  std::ranges::stable_partition(candidates, [&](TermId id) {
    return std::ranges::any_of((*this)[id].state.determined,
                               [](const auto& second) { return second.has_value(); });
  });
  for (const TermId candidate : candidates) {
    const Term& term = terms_[candidate];
    if (term.state.link) continue;  // its constraints have moved on
    if (term.state.level < level) {
      constrained_[term.state.level].push_back(candidate);
    } else if (!determined.contains(candidate)) {
      apply_default(candidate);
    }
  }
  // A default may have bound a parameter, or constrained an outer variable.
  parameters = local_variables(types);
  for (const TermId variable : std::exchange(constrained_.back(), {})) {
    if (terms_[variable].state.level < level) {
      constrained_[terms_[variable].state.level].push_back(variable);
    }
  }
  constrained_.pop_back();
  return parameters;
}

std::vector<TermId> Unifier::local_variables(std::span<const TermId> types) {
  std::vector<TermId> variables;
  walk(types, true, [&](TermId id, const Term& term) {
    if (term.is_variable() && term.state.level + 1 >= constrained_.size()) variables.push_back(id);
  });
  return variables;
}

// A variable that Int fits is left alone: whatever is still unknown at the end becomes Int.
void Unifier::apply_default(TermId variable) {
  const Classes classes = terms_[variable].state.classes;
  for (const TypeKind kind : kDefaultKinds) {
    if (!admits_all(classes, kind)) continue;
    if (kind == TypeKind::Int) return;
    std::vector<TermId> arguments{fresh()};
    if (kind == TypeKind::Map) arguments.push_back(fresh());
    if (!unify(variable, make(kind, std::move(arguments)))) return;
  }
  throw NoDefault();
}

Scheme Unifier::instantiate(const Scheme& scheme) {
  if (scheme.parameters.empty()) return scheme;
  Scheme instance;
  Copies copies;
  for (const TermId parameter : scheme.parameters) {
    instance.parameters.push_back(copies[parameter] = fresh());
  }
  for (const TermId parameter : scheme.parameters) {
    const Term::State& original = terms_[parameter].state;
    if (original.classes.none()) continue;
    const TermId variable = copies[parameter];
    terms_[variable].state.classes = original.classes;
    for (size_t i = 0; i < kRelationCount; ++i) {
      if (original.determined[i]) {
        terms_[variable].state.determined[i] = copy(*original.determined[i], copies);
      }
    }
    constrained_.back().push_back(variable);
  }
  instance.type = copy(scheme.type, copies);
  return instance;
}

TermId Unifier::copy(TermId id, Copies& copies) {
  spend();
  id = find(id);
  if (const auto known = copies.find(id); known != copies.end()) return known->second;
  const Term& original = terms_[id];
  if (original.arguments.empty()) return id;
  Term term{original.kind, original.identity};
  for (const TermId argument : original.arguments) term.arguments.push_back(copy(argument, copies));
  return copies[id] = add(std::move(term));
}

void Unifier::check_size(TermId id) {
  std::vector<TermId> pending{id};
  for (size_t size = 0; !pending.empty(); ++size) {
    spend();
    if (size > kLargestType) throw TooLarge();
    const Term& term = (*this)[pending.back()];
    pending.pop_back();
    pending.insert(pending.end(), term.arguments.begin(), term.arguments.end());
  }
}

}  // namespace lolac::types
