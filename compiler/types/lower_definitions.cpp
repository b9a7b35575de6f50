// Groups of definitions, at the top of a file or after `let` and `where`.

#include <algorithm>

#include "support/overloaded.h"
#include "support/spelling.h"
#include "types/lowering.h"

namespace lolac::types {

// Joins the clauses of each function, and splits each pattern binding into its variables.
std::vector<Lowering::Member> Lowering::gather(std::span<const syntax::DefinitionId> definitions) {
  std::vector<Member> members;
  std::unordered_map<std::string_view, size_t> functions;
  std::vector<const syntax::Signature*> signatures;

  const auto add_equation = [&](const syntax::Equation& equation) {
    const auto& [name, clause] = equation;
    const auto [earlier, is_new] = functions.try_emplace(name.text, members.size());
    if (!is_new) {
      auto& clauses = std::get<Clauses>(members[earlier->second].source);
      if (continues(clauses, clause, earlier->second + 1 == members.size())) {
        return clauses.push_back(&clause);
      }
    }
    members.push_back({add_binding(name.text, name.span), name, Clauses{&clause}});
  };
  const auto add_pattern_binding = [&](const syntax::PatternBinding& binding) {
    const BindingId whole = add_binding("matched", ast_[binding.pattern].span);
    members.push_back({whole, std::nullopt, Member::Whole{&binding.body}});
    add_parts(whole, binding.pattern, members);
  };
  const auto add_signature = [&](const syntax::Signature& signature) {
    signatures.push_back(&signature);
  };
  for (const syntax::DefinitionId id : definitions) {
    std::visit(Overloaded{add_equation, add_pattern_binding, add_signature}, ast_[id].form);
  }
  attach(signatures, members);
  return members;
}

// Whether a clause adds to a function, rather than declaring its name again.
bool Lowering::continues(const Clauses& earlier, const syntax::Clause& clause,
                         bool is_adjacent) const {
  const syntax::Clause& last = *earlier.back();
  if (last.patterns.empty() || clause.patterns.empty()) return false;
  return is_adjacent || !last.body.alternatives.back().guards.empty() ||
         !std::ranges::all_of(last.patterns, [&](auto pattern) { return is_irrefutable(pattern); });
}

void Lowering::attach(std::span<const syntax::Signature* const> signatures,
                      std::vector<Member>& members) {
  if (signatures.empty()) return;
  std::unordered_map<std::string_view, Member*> by_name;
  for (Member& member : members) {
    if (member.name) by_name.emplace(member.name->text, &member);
  }
  for (const syntax::Signature* signature : signatures) {
    const syntax::Name& name = signature->name;
    const auto found = by_name.find(name.text);
    if (found == by_name.end()) {
      diagnostics_.report(Problem::LoneSignature, name.span, name.text);
    } else if (const auto* earlier = std::exchange(found->second->signature, signature)) {
      diagnostics_.add(duplicate(name, earlier->name.span));
    }
  }
}

void Lowering::add_parts(BindingId whole, syntax::PatternId pattern, std::vector<Member>& members) {
  std::vector<syntax::Name> variables;
  collect_variables(pattern, variables);
  for (const syntax::Name& name : variables) {
    members.push_back({add_binding(name.text, name.span), name, Member::Part{whole, pattern}});
  }
}

// The caller opens the scope that the names go into.
std::vector<typed::BindingId> Lowering::lower_locals(
    std::span<const syntax::DefinitionId> definitions) {
  const std::vector<Member> members = gather(definitions);
  for (const Member& member : members) {
    if (member.name) bind_local(*member.name, member.binding);
  }
  return define_all(members);
}

void Lowering::bind_local(const syntax::Name& name, BindingId binding) {
  if (const auto earlier = locals_.add(name.text, binding, name.span, enclosing_.size())) {
    diagnostics_.add(duplicate(name, earlier));
  }
}

std::vector<typed::BindingId> Lowering::define_all(const std::vector<Member>& members) {
  std::vector<BindingId> bindings;
  for (const Member& member : members) {
    define(member);
    bindings.push_back(member.binding);
  }
  return bindings;
}

void Lowering::define(const Member& member) {
  typed::Binding& binding = program_.bindings[member.binding];
  enclosing_.emplace_back(member.binding);
  binding.value = std::visit(
      Overloaded{
          [&](const Clauses& clauses) {
            const Span span{binding.span.file, binding.span.begin, clauses.back()->body.span.end};
            return lower_function(clauses, fmt::format("'{}'", binding.name), span);
          },
          [&](const Member::Whole& whole) { return lower_body(*whole.body, "this binding"); },
          [&](const Member::Part& part) { return lower_part(*member.name, part); }},
      member.source);
  if (member.signature != nullptr) {
    binding.value = annotate(*binding.value, annotation(member.signature->type));
  }
  enclosing_.pop_back();
}

// In `(a, b) = e`, `a` is `case e of (a, _) -> a`, with `e` shared.
typed::ExprId Lowering::lower_part(const syntax::Name& name, const Member::Part& part) {
  const Span span = ast_[part.pattern].span;
  const BindingId picked = add_binding(name.text, name.span);
  const PatternId pattern = lower_pattern(part.pattern, [&](const syntax::Name& variable) {
    return variable.span == name.span ? std::optional(picked) : std::nullopt;
  });
  depend_on(part.whole, enclosing_.size() - 1);
  return add(
      typed::Match{.subjects = {variable(part.whole, span)},
                   .clauses = {{{pattern}, {}, {{{}, variable(picked, name.span)}}}},
                   .failure = fmt::format("the pattern that binds '{}' does not match", name.text)},
      span);
}

// A parameter that no clause looks into is left out of the match, so it stays lazy if marked so.
typed::ExprId Lowering::lower_function(const Clauses& clauses, const std::string& subject,
                                       Span span) {
  const size_t arity = clauses.front()->patterns.size();
  if (arity == 0) return lower_body(clauses.front()->body, subject);
  for (const syntax::Clause* clause : clauses) {
    if (clause->patterns.size() == arity) continue;
    diagnostics_.report(Problem::ClauseArity, ast_[clause->patterns.front()].span, subject,
                        counted(clause->patterns.size(), "parameter"), arity);
    return wrong(span);
  }

  typed::Lambda function;
  typed::Match match;
  std::vector<bool> is_tested;
  for (size_t i = 0; i < arity; ++i) {
    const BindingId parameter = function.parameters.emplace_back(parameter_for(clauses, i)).binding;
    is_tested.push_back(std::ranges::any_of(clauses, [&](const syntax::Clause* clause) {
      const syntax::PatternId pattern = clause->patterns[i];
      return plain_variable(pattern) == nullptr &&
             !std::holds_alternative<syntax::Pattern::Wildcard>(ast_[pattern].form);
    }));
    if (is_tested.back()) {
      match.subjects.push_back(variable(parameter, program_.bindings[parameter].span));
    }
  }
  for (const syntax::Clause* clause : clauses) {
    match.clauses.push_back(lower_clause(*clause, function, is_tested));
  }
  match.failure = fmt::format("no clause of {} matches", subject);
  function.body = add_written_match(std::move(match), span);
  return add(std::move(function), span);
}

typed::Lambda::Parameter Lowering::parameter_for(const Clauses& clauses, size_t position) {
  const syntax::Name* name = nullptr;
  bool is_lazy = false;
  for (const syntax::Clause* clause : clauses) {
    if (name == nullptr) name = plain_variable(clause->patterns[position]);
    is_lazy = is_lazy || ast_[clause->patterns[position]].is_lazy;
  }
  const Span span = ast_[clauses.front()->patterns[position]].span;
  return {add_binding(name != nullptr ? name->text : "argument", span), is_lazy};
}

typed::Match::Clause Lowering::lower_clause(const syntax::Clause& clause,
                                            const typed::Lambda& function,
                                            const std::vector<bool>& is_tested) {
  const Locals::Scope scope(locals_);
  typed::Match::Clause result;
  for (size_t i = 0; i < clause.patterns.size(); ++i) {
    const syntax::PatternId pattern = clause.patterns[i];
    const syntax::Name* name = plain_variable(pattern);
    if (name != nullptr) bind_local(*name, function.parameters[i].binding);
    if (!is_tested[i]) continue;
    result.patterns.push_back(name != nullptr ? add_pattern(typed::Pattern::Wildcard{}, name->span)
                                              : lower_pattern(pattern));
  }
  lower_alternatives(clause.body, result);
  return result;
}

typed::ExprId Lowering::lower_body(const syntax::Body& body, const std::string& subject) {
  typed::Match match{.failure = fmt::format("no guard of {} holds", subject)};
  lower_alternatives(body, match.clauses.emplace_back());
  return add_written_match(std::move(match), body.span);
}

void Lowering::lower_alternatives(const syntax::Body& body, typed::Match::Clause& clause) {
  const Locals::Scope scope(locals_);
  clause.where = lower_locals(body.where);
  for (const auto& [guards, result] : body.alternatives) {
    clause.alternatives.push_back(
        lower_alternative(guards, [&, result = result] { return lower(result); }, clause.where));
  }
}

// The names that guards bring into scope are lazy, so their bindings can join the `where`.
typed::Match::Alternative Lowering::lower_alternative(Qualifiers guards,
                                                      const std::function<ExprId()>& result,
                                                      std::vector<BindingId>& bindings) {
  if (guards.empty()) return {std::nullopt, result()};
  const Locals::Scope scope(locals_);
  const std::optional<ExprId> test =
      std::visit([&](const auto& guard) { return lower_guard(guard, bindings); }, guards.front());
  typed::Match::Alternative rest = lower_alternative(guards.subspan(1), result, bindings);
  if (!test) return rest;
  if (!rest.guard) return {test, rest.result};
  const Span span = program_.expressions[*test].span;
  return {add(typed::If{*test, *rest.guard, add(typed::Literal(false), span)}, span), rest.result};
}

// Each gives nothing if the guard always holds.

std::optional<typed::ExprId> Lowering::lower_guard(const syntax::Condition& guard,
                                                   std::vector<BindingId>& /*bindings*/) {
  const auto* constructor = std::get_if<syntax::ConstructorName>(&ast_[guard.holds].form);
  const bool is_true = is_prelude_name(guard.holds, "otherwise") ||
                       (constructor != nullptr && truth_value(constructor->name).value_or(false));
  return is_true ? std::nullopt : std::optional(lower(guard.holds));
}

std::optional<typed::ExprId> Lowering::lower_guard(const syntax::LocalDefinitions& guard,
                                                   std::vector<BindingId>& bindings) {
  std::ranges::copy(lower_locals(guard.definitions), std::back_inserter(bindings));
  return std::nullopt;
}

std::optional<typed::ExprId> Lowering::lower_guard(const syntax::Generator& guard,
                                                   std::vector<BindingId>& bindings) {
  const Span span = ast_[guard.pattern].span;
  const syntax::Body source{{{{}, guard.source}}, {}, ast_[guard.source].span};
  const BindingId whole = bindings.emplace_back(add_binding("matched", span));
  define({whole, std::nullopt, Member::Whole{&source}});

  std::vector<Member> parts;
  add_parts(whole, guard.pattern, parts);
  for (const Member& part : parts) bind_local(*part.name, part.binding);
  std::ranges::copy(define_all(parts), std::back_inserter(bindings));
  if (!parts.empty() && is_irrefutable(guard.pattern)) return std::nullopt;

  const PatternId shape =
      lower_pattern(guard.pattern, [](const syntax::Name&) { return std::optional<BindingId>(); });
  typed::Match test{.subjects = {variable(whole, span)}};
  test.clauses.push_back({{shape}, {}, {{{}, add(typed::Literal(true), span)}}});
  test.clauses.push_back({wildcards(1, span), {}, {{{}, add(typed::Literal(false), span)}}});
  return add(std::move(test), span);
}

// A match with nothing to decide is just its result.
typed::ExprId Lowering::add_written_match(typed::Match match, Span span) {
  typed::Match::Clause& first = match.clauses.front();
  if (match.subjects.empty() && match.clauses.size() == 1 && first.alternatives.size() == 1 &&
      !first.alternatives.front().guard) {
    return with_locals(std::move(first.where), first.alternatives.front().result);
  }
  const ExprId id = add(std::move(match), span);
  if (!sources_[span.file].is_standard) draft_.written_matches.insert(id);
  return id;
}

}  // namespace lolac::types
