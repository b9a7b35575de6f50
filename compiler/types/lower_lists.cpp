// Ranges and comprehensions, as calls of the prelude's functions.

#include <algorithm>

#include "support/overloaded.h"
#include "types/lowering.h"

namespace lolac::types {

typed::ExprId Lowering::lower(const syntax::Range& range, Span span) {
  if (!range.second)
    return call_prelude("enumFromTo", {lower(range.first), lower(range.last)}, span);
  return call_prelude("enumFromThenTo",
                      {lower(range.first), lower(*range.second), lower(range.last)}, span);
}

typed::ExprId Lowering::lower(const syntax::Comprehension& list, Span span) {
  return lower_qualifiers(list.element, list.qualifiers, span);
}

typed::ExprId Lowering::lower_qualifiers(syntax::ExprId element, Qualifiers qualifiers, Span span) {
  if (qualifiers.empty()) return add(typed::ListLiteral{{lower(element)}}, span);
  const auto rest = [&] { return lower_qualifiers(element, qualifiers.subspan(1), span); };
  return std::visit(
      Overloaded{[&](const syntax::Condition& guard) {
                   return add(
                       typed::If{lower(guard.holds), rest(), add(typed::ListLiteral{}, span)},
                       span);
                 },
                 [&](const syntax::LocalDefinitions& locals) {
                   const Locals::Scope scope(locals_);
                   return add(typed::Let{lower_locals(locals.definitions), rest()}, span);
                 },
                 [&](const syntax::Generator& generator) {
                   return lower_generator(element, generator, qualifiers.subspan(1), span);
                 }},
      qualifiers.front());
}

// A last generator becomes `map` and `filter`, which build no list per element.
typed::ExprId Lowering::lower_generator(syntax::ExprId element, const syntax::Generator& generator,
                                        Qualifiers rest, Span span) {
  const syntax::PatternId pattern = generator.pattern;
  ExprId source = lower(generator.source);
  const bool are_conditions = std::ranges::all_of(rest, [](const syntax::Qualifier& qualifier) {
    return std::holds_alternative<syntax::Condition>(qualifier);
  });
  if (!are_conditions || !is_irrefutable(pattern)) {
    const auto each = [&] { return lower_qualifiers(element, rest, span); };
    return call_prelude("concatMap", {for_each_match(pattern, each, span), source}, span);
  }

  source = call_prelude("elems", {source}, span);
  if (!rest.empty()) {
    const auto holds = [&] {
      std::vector<BindingId> none;
      const auto truth = [&] { return add(typed::Literal(true), span); };
      const auto [condition, otherwise] = lower_alternative(rest, truth, none);
      return condition.value_or(otherwise);
    };
    source = call_prelude("filter", {for_each_match(pattern, holds, span), source}, span);
  }
  const auto each = [&] { return lower(element); };
  return call_prelude("map", {for_each_match(pattern, each, span), source}, span);
}

// `\pattern -> body`, giving [] for what the pattern does not match.
typed::ExprId Lowering::for_each_match(syntax::PatternId pattern,
                                       const std::function<ExprId()>& body, Span span) {
  const Locals::Scope scope(locals_);
  const Span place = ast_[pattern].span;
  const syntax::Name* name = plain_variable(pattern);
  const BindingId item = add_binding(name != nullptr ? name->text : "item", place);
  if (name != nullptr) {
    bind_local(*name, item);
    return add(typed::Lambda{{{item}}, body()}, span);
  }

  typed::Match match{.subjects = {variable(item, place)},
                     .clauses = {{{lower_pattern(pattern)}, {}, {{std::nullopt, body()}}}}};
  if (!is_irrefutable(pattern)) {
    match.clauses.push_back(
        {wildcards(1, place), {}, {{std::nullopt, add(typed::ListLiteral{}, span)}}});
  }
  return add(typed::Lambda{{{item}}, add(std::move(match), span)}, span);
}

}  // namespace lolac::types
