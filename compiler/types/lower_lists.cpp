// Ranges and comprehensions, as calls of the prelude's functions.

#include <algorithm>

#include "support/overloaded.h"
#include "types/lowering.h"

namespace lolac::types {

using Comprehension = syntax::Comprehension;

typed::ExprId Lowering::lower(const syntax::Range& range, Span span) {
  if (!range.second)
    return call_prelude("enumFromTo", {lower(range.first), lower(range.last)}, span);
  return call_prelude("enumFromThenTo",
                      {lower(range.first), lower(*range.second), lower(range.last)}, span);
}

typed::ExprId Lowering::lower(const Comprehension& list, Span span) {
  return lower_qualifiers(list.element, list.qualifiers, span);
}

typed::ExprId Lowering::lower_qualifiers(syntax::ExprId element, Qualifiers qualifiers, Span span) {
  if (qualifiers.empty()) return add(typed::ListLiteral{{lower(element)}}, span);
  const auto rest = [&] { return lower_qualifiers(element, qualifiers.subspan(1), span); };
  return std::visit(
      Overloaded{[&](const Comprehension::Guard& guard) {
                   return add(
                       typed::If{lower(guard.condition), rest(), add(typed::ListLiteral{}, span)},
                       span);
                 },
                 [&](const Comprehension::Locals& locals) {
                   const Locals::Scope scope(locals_);
                   return add(typed::Let{lower_locals(locals.definitions), rest()}, span);
                 },
                 [&](const Comprehension::Generator& generator) {
                   return lower_generator(element, generator, qualifiers.subspan(1), span);
                 }},
      qualifiers.front());
}

// A last generator becomes `map` and `filter`, which build no list per element.
typed::ExprId Lowering::lower_generator(syntax::ExprId element,
                                        const Comprehension::Generator& generator, Qualifiers rest,
                                        Span span) {
  const syntax::PatternId pattern = generator.pattern;
  ExprId source = lower(generator.source);
  std::vector<syntax::ExprId> guards;
  for (const Comprehension::Qualifier& qualifier : rest) {
    const auto* guard = std::get_if<Comprehension::Guard>(&qualifier);
    if (guard != nullptr) guards.push_back(guard->condition);
  }
  if (guards.size() != rest.size() || !is_irrefutable(pattern)) {
    const auto each = [&] { return lower_qualifiers(element, rest, span); };
    return call_prelude("concatMap", {for_each_match(pattern, each, span), source}, span);
  }

  if (!guards.empty()) {
    const auto holds = [&] {
      const std::optional<ExprId> condition = lower_guards(guards);
      return condition ? *condition : add(typed::Literal(true), span);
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
