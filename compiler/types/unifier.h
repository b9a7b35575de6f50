#pragma once

#include <span>

#include "types/draft.h"

namespace lolac::types {

struct Term;
using TermId = Id<Term>;

// A type while it is being inferred.
struct Term {
  // What unification changes, and puts back if it fails.
  struct State {
    std::optional<TermId> link;  // to the term that this one has been made equal to
    // The rest concerns variables.
    uint32_t level = 0;  // how many generalisations enclose every use of it
    Classes classes;
    std::array<std::optional<TermId>, kRelationCount> determined;
  };

  TypeKind kind;
  uint32_t identity = 0;  // as in Type
  std::vector<TermId> arguments;
  State state;
  uint32_t last_visit = 0;

  bool is_variable() const { return kind == TypeKind::Variable; }
  bool needs(Class of) const { return state.classes[index_of(of)]; }
};

struct Scheme {
  TermId type;
  std::vector<TermId> parameters;  // variables, which carry their own constraints
};

// Why two terms cannot be made equal.
struct Conflict {
  enum class Kind { Shapes, Infinite, OutsideClass };

  Kind kind;
  Class of = Class::Data;  // for OutsideClass
  TermId outsider;
};

// Thrown when nothing says which container a type is, and none meets all its constraints.
struct NoDefault {};

// Terms and their equations, with generalisation by levels. A variable carries its class
// constraints, and they are checked when it is bound, so every failure has a place in the source.
// Any operation may throw TooLarge.
class Unifier {
 public:
  using Renaming = std::unordered_map<TypeId, TermId>;

  explicit Unifier(const Draft& draft);

  TermId fresh();
  TermId fresh(Class of);
  TermId make(TypeKind kind, std::vector<TermId> arguments = {});
  TermId maybe(TermId element);
  TermId function(TermId parameter, TermId result);

  // Equal to every term; a variable that meets it becomes it.
  TermId error() const { return error_; }

  // Makes a fresh variable for each Variable that `renaming` lacks, and records it there.
  TermId import(TypeId type, Renaming& renaming);
  TermId import(TypeId type);
  TermId import(const PrimitiveType& primitive);

  TermId find(TermId id) const;
  const Term& operator[](TermId id) const { return terms_[find(id)]; }

  // Each changes nothing if it fails.
  std::optional<Conflict> unify(TermId a, TermId b);
  std::optional<Conflict> require(Class of, TermId subject);

  // generalise.cpp

  void enter_level();

  // Leaves the level. Gives the variables of `types` that nothing outside it shares, after
  // defaulting those that are constrained but that `types` do not determine.
  std::vector<TermId> generalise(std::span<const TermId> types);

  // Gives the type, and what each parameter has become.
  Scheme instantiate(const Scheme& scheme);

  void check_size(TermId id);

 private:
  using Copies = std::unordered_map<TermId, TermId>;

  template <class Action>
  std::optional<Conflict> attempt(const Action& action);
  bool merge(TermId a, TermId b);
  bool bind(TermId variable, TermId value);
  bool constrain(TermId subject, Class of, std::optional<TermId> determined);
  bool constrain_variable(TermId variable, Class of, std::optional<TermId> determined);
  bool constrain_to_data(TermId subject);
  TermId determined_by(const Term& container, Class relation);
  bool occurs(TermId variable, TermId in);
  void lower_levels(TermId root, uint32_t level);
  bool fail(Conflict conflict);
  Term::State& change(TermId id);

  // Visits each term under `roots` once; `through_classes` adds the types that variables determine.
  template <class Visit>
  void walk(std::span<const TermId> roots, bool through_classes, const Visit& visit);
  std::vector<TermId> local_variables(std::span<const TermId> types);
  void apply_default(TermId variable);
  TermId copy(TermId id, Copies& copies);
  TermId add(Term term);
  void spend();

  const Draft& draft_;
  Store<Term> terms_;
  TermId error_;
  Renaming shared_;
  std::vector<std::vector<TermId>> constrained_;  // per level, the variables to consider defaulting
  std::vector<std::pair<TermId, Term::State>> trail_;
  Conflict conflict_{};
  uint32_t visits_ = 0;
  size_t steps_ = 0;
};

template <class Visit>
void Unifier::walk(std::span<const TermId> roots, bool through_classes, const Visit& visit) {
  const uint32_t mark = ++visits_;
  std::vector<TermId> pending(roots.rbegin(), roots.rend());
  while (!pending.empty()) {
    spend();
    const TermId id = find(pending.back());
    pending.pop_back();
    Term& term = terms_[id];
    if (id == error_ || std::exchange(term.last_visit, mark) == mark) continue;
    visit(id, term);
    pending.insert(pending.end(), term.arguments.rbegin(), term.arguments.rend());
    for (const std::optional<TermId>& determined : term.state.determined) {
      if (determined && through_classes) pending.push_back(*determined);
    }
  }
}

}  // namespace lolac::types
