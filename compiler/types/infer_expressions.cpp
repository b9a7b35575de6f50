// The functional core: everything but accesses and nested monitors.

#include "support/overloaded.h"
#include "syntax/fixity.h"
#include "types/inference.h"

namespace lolac::types {
namespace {

Role argument_role(std::string_view function) {
  if (function.empty()) return {"an argument"};
  return {syntax::is_operator(function) ? "an operand of" : "an argument of", function};
}

}  // namespace

void Inference::check(ExprId id, TermId expected, Role role) {
  const typed::Expr& expr = program_.expressions[id];
  place_ = expr.span;
  const Goal outer{id, expr.span, expected, role};
  const auto annotation = draft_.annotations.find(id);
  const bool is_annotated = annotation != draft_.annotations.end();
  const Goal goal = is_annotated ? Goal{id,
                                        expr.span,
                                        unifier_.import(annotation->second),
                                        {"an expression whose type is given"}}
                                 : outer;
  expressions_[id.index] = goal.type;
  std::visit([&](const auto& form) { check(form, goal); }, expr.form);
  if (is_annotated) expect(outer, goal.type);
}

TermId Inference::infer(ExprId id) {
  const TermId type = unifier_.fresh();
  check(id, type, {"this expression"});
  return type;
}

TermId Inference::type_of(const typed::Literal& literal) {
  return std::visit(
      Overloaded{[&](bool) { return bool_; }, [&](int64_t) { return unifier_.fresh(Class::Num); },
                 [&](double) { return double_; }, [&](const std::string&) { return string_; }},
      literal);
}

void Inference::check(const typed::Literal& literal, const Goal& goal) {
  expect(goal, type_of(literal));
}

void Inference::check(const typed::Variable& variable, const Goal& goal) {
  check_mention(variable.binding, goal);
}

void Inference::check(const typed::StreamName& name, const Goal& goal) {
  check_mention(name.stream, goal);
}

void Inference::check_mention(Definition definition, const Goal& goal) {
  Scheme instance = unifier_.instantiate(scheme_of(definition));
  if (!instance.parameters.empty()) type_arguments_[goal.id] = std::move(instance.parameters);
  expect(goal, instance.type);
}

void Inference::check(const typed::Primitive& primitive, const Goal& goal) {
  expect(goal, unifier_.import(draft_.primitives.at(primitive.index)));
}

// Their annotations have said all there is to say.
void Inference::check(const typed::ForeignName& /*name*/, const Goal& /*goal*/) {}
void Inference::check(const typed::ConstructorName& /*constructor*/, const Goal& /*goal*/) {}

// Lambdas go last, once the other arguments have told what their parameters are. After one error
// the function's type is no guide to the rest, so they are checked only in themselves.
void Inference::check(const typed::Apply& apply, const Goal& goal) {
  const size_t errors_before = diagnostics_.size();
  const auto guide = [&](TermId type) {
    return diagnostics_.size() == errors_before ? type : unifier_.error();
  };
  const Role role = argument_role(name_of(apply.function));
  std::vector<std::pair<ExprId, TermId>> lambdas;
  const auto check_lambdas = [&] {
    for (const auto& [lambda, type] : std::exchange(lambdas, {})) check(lambda, guide(type), role);
  };

  TermId type = infer(apply.function);
  check_argument_count(apply, type);
  for (size_t i = 0; i < apply.arguments.size(); ++i) {
    if (unifier_[type].is_variable()) check_lambdas();
    auto split = split_function(guide(type));
    if (!split) {
      report_not_a_function(apply, i, type);
      split = split_function(unifier_.error());
    }
    const ExprId argument = apply.arguments[i];
    if (std::holds_alternative<typed::Lambda>(program_.expressions[argument].form)) {
      lambdas.emplace_back(argument, split->first);
    } else {
      check(argument, split->first, role);
    }
    type = split->second;
  }
  check_lambdas();
  expect(goal, guide(type));
}

// An argument too many often makes the others look wrong, so it is looked for first.
void Inference::check_argument_count(const typed::Apply& apply, TermId function) {
  for (size_t i = 0; i < apply.arguments.size() && !unifier_[function].is_variable(); ++i) {
    if (unifier_[function].kind != TypeKind::Function) {
      return report_not_a_function(apply, i, function);
    }
    function = unifier_[function].arguments[1];
  }
}

// The parameter and the result, if the type is or can be a function.
std::optional<std::pair<TermId, TermId>> Inference::split_function(TermId type) {
  const Term& term = unifier_[type];
  if (term.kind == TypeKind::Function) return std::pair(term.arguments[0], term.arguments[1]);
  const std::pair parts(unifier_.fresh(), unifier_.fresh());
  if (unifier_.unify(type, unifier_.function(parts.first, parts.second))) return std::nullopt;
  return parts;
}

// What the user calls a function, or nothing.
std::string_view Inference::name_of(ExprId id) const {
  const typed::Expr& expr = program_.expressions[id];
  return std::visit(Overloaded{[&](const typed::Variable& variable) -> std::string_view {
                                 return program_.bindings[variable.binding].name;
                               },
                               [&](const typed::StreamName& name) -> std::string_view {
                                 return program_.streams[name.stream].name;
                               },
                               [&](const typed::SpecName& name) -> std::string_view {
                                 return program_.specs[name.spec].name;
                               },
                               [&](const typed::ForeignName& name) -> std::string_view {
                                 return program_.foreign.functions[name.function].name;
                               },
                               [&](const typed::Primitive& primitive) {
                                 return draft_.primitives.at(primitive.index).name;
                               },
                               [&](const typed::ConstructorName& constructor) -> std::string_view {
                                 TypeId result = draft_.annotations.at(id);
                                 while (program_.types[result].kind == TypeKind::Function) {
                                   result = program_.types[result].arguments[1];
                                 }
                                 if (program_.types[result].kind != TypeKind::Data) return {};
                                 const DataType& data =
                                     program_.types.declarations[{program_.types[result].identity}];
                                 return data.constructors[constructor.constructor].name;
                               },
                               [](const auto&) { return std::string_view(); }},
                    expr.form);
}

void Inference::check(const typed::Lambda& lambda, const Goal& goal) {
  TermId result = goal.type;
  for (const typed::Lambda::Parameter& parameter : lambda.parameters) {
    const auto split = split_function(result);
    if (!split) return check_misfit(lambda, goal);
    scheme_of(parameter.binding).type = split->first;
    result = split->second;
  }
  check(lambda.body, result, goal.role);
}

// A lambda whose place takes fewer parameters: finds its own type, for the message.
void Inference::check_misfit(const typed::Lambda& lambda, const Goal& goal) {
  const TermId own = unifier_.fresh();
  check(lambda, {goal.id, goal.span, own, goal.role});
  expect(goal, own);
}

void Inference::check(const typed::Let& let, const Goal& goal) {
  infer_locals(let.bindings);
  check(let.body, goal.type, goal.role);
}

void Inference::check(const typed::If& choice, const Goal& goal) {
  check(choice.condition, bool_, {"a condition"});
  check(choice.then, goal.type, goal.role);
  check(choice.otherwise, goal.type, goal.role);
}

void Inference::check(const typed::Match& match, const Goal& goal) {
  std::vector<TermId> subjects;
  subjects.reserve(match.subjects.size());
  for (const ExprId subject : match.subjects) subjects.push_back(infer(subject));
  for (const auto& [patterns, where, alternatives] : match.clauses) {
    for (size_t i = 0; i < patterns.size(); ++i) check_pattern(patterns[i], subjects[i]);
    infer_locals(where);
    for (const auto& [guard, result] : alternatives) {
      if (guard) check(*guard, bool_, {"a guard"});
      check(result, goal.type, goal.role);
    }
  }
}

// The elements are checked against the expected ones if the place takes a list at all.
void Inference::check(const typed::ListLiteral& list, const Goal& goal) {
  const TermId element = unifier_.fresh();
  const TermId type = unifier_.make(TypeKind::List, {element});
  const bool fits = !unifier_.unify(goal.type, type);
  for (const ExprId id : list.elements) check(id, element, {"an element of a list"});
  if (!fits) expect(goal, type);
}

void Inference::check_pattern(typed::PatternId id, TermId expected) {
  const typed::Pattern& pattern = program_.patterns[id];
  const auto fits = [&](TermId found) {
    return expect(pattern.span, expected, found, {"a pattern"});
  };
  patterns_[id.index] = expected;
  for (auto [at, end] = draft_.pattern_annotations.equal_range(id); at != end; ++at) {
    fits(unifier_.import(at->second));
  }
  std::visit(Overloaded{[](const typed::Pattern::Wildcard&) {},
                        [&](const typed::Literal& literal) { fits(type_of(literal)); },
                        [&](const typed::Pattern::Bind& bind) {
                          scheme_of(bind.binding).type = expected;
                          if (bind.inner) check_pattern(*bind.inner, expected);
                        },
                        [&](const typed::Pattern::Construct& construct) {
                          check_fields(construct, id, expected);
                        },
                        [&](const typed::Pattern::List& list) {
                          const TermId element = unifier_.fresh();
                          const TermId type = unifier_.make(TypeKind::List, {element});
                          if (!fits(type)) unifier_.unify(element, unifier_.error());
                          for (const typed::PatternId part : list.elements)
                            check_pattern(part, element);
                          if (list.tail) check_pattern(*list.tail, type);
                        }},
             pattern.form);
}

void Inference::check_fields(const typed::Pattern::Construct& pattern, typed::PatternId id,
                             TermId expected) {
  TermId type = unifier_.import(draft_.pattern_constructors.at(id));
  std::vector<TermId> fields(pattern.fields.size());
  for (TermId& field : fields) std::tie(field, type) = *split_function(type);
  const bool fits = expect(program_.patterns[id].span, expected, type, {"a pattern"});
  for (size_t i = 0; i < fields.size(); ++i) {
    check_pattern(pattern.fields[i], fits ? fields[i] : unifier_.error());
  }
}

}  // namespace lolac::types
