#include <algorithm>

#include "support/overloaded.h"
#include "support/spelling.h"
#include "types/lowering.h"

namespace lolac::types {
namespace {

using Written = syntax::Pattern;

std::vector<syntax::PatternId> children_of(const Written& pattern) {
  using Children = std::vector<syntax::PatternId>;
  const auto with = [](Children children, std::optional<syntax::PatternId> last) {
    if (last) children.push_back(*last);
    return children;
  };
  return std::visit(
      Overloaded{[&](const Written::Bind& bind) { return with({}, bind.inner); },
                 [](const Written::Construct& construct) { return construct.arguments; },
                 [](const Written::Record& record) {
                   Children children;
                   for (const auto& field : record.fields) children.push_back(field.value);
                   return children;
                 },
                 [](const Written::Tuple& tuple) { return tuple.components; },
                 [&](const Written::List& list) { return with(list.elements, list.tail); },
                 [](const Written::Annotated& annotated) { return Children{annotated.inner}; },
                 [](const auto& /*leaf*/) { return Children(); }},
      pattern.form);
}

}  // namespace

// Brings the pattern's variables into the current scope.
typed::PatternId Lowering::lower_pattern(syntax::PatternId id) {
  return lower_pattern(id, [this](const syntax::Name& name) {
    const BindingId binding = add_binding(name.text, name.span);
    bind_local(name, binding);
    return std::optional(binding);
  });
}

typed::PatternId Lowering::lower_pattern(syntax::PatternId id, const Binder& bind) {
  const Span span = ast_[id].span;
  const auto lower_optional = [&](std::optional<syntax::PatternId> part) {
    return part ? std::optional(lower_pattern(*part, bind)) : std::nullopt;
  };
  return std::visit(
      Overloaded{
          [&](const Written::Wildcard&) { return add_pattern(typed::Pattern::Wildcard{}, span); },
          [&](const syntax::Literal& literal) { return add_pattern(literal, span); },
          [&](const Written::Bind& variable) {
            const std::optional<BindingId> binding = bind(variable.name);
            const std::optional<PatternId> inner = lower_optional(variable.inner);
            if (binding) return add_pattern(typed::Pattern::Bind{*binding, inner}, span);
            return inner ? *inner : add_pattern(typed::Pattern::Wildcard{}, span);
          },
          [&](const Written::Tuple& tuple) {
            const PatternId result = add_pattern(
                typed::Pattern::Construct{0, lower_patterns(tuple.components, bind)}, span);
            draft_.pattern_constructors[result] = tuple_constructor_type(tuple.components.size());
            return result;
          },
          [&](const Written::List& list) {
            return add_pattern(typed::Pattern::List{lower_patterns(list.elements, bind),
                                                    lower_optional(list.tail)},
                               span);
          },
          [&](const Written::Annotated& annotated) {
            const PatternId inner = lower_pattern(annotated.inner, bind);
            draft_.pattern_annotations.emplace(inner, annotation(annotated.type));
            return inner;
          },
          [&](const auto& constructed) { return lower_pattern(constructed, span, bind); }},
      ast_[id].form);
}

typed::PatternId Lowering::lower_pattern(const Written::Construct& pattern, Span span,
                                         const Binder& bind) {
  std::vector<PatternId> fields = lower_patterns(pattern.arguments, bind);
  const auto has_arity = [&](size_t arity) {
    if (fields.size() == arity) return true;
    diagnostics_.report(Problem::ConstructorArity, span, pattern.constructor.text,
                        counted(arity, "field"), fields.size());
    return false;
  };
  if (const std::optional<bool> truth = truth_value(pattern.constructor)) {
    if (has_arity(0)) return add_pattern(typed::Literal(*truth), span);
  } else if (const auto constructor = resolve_constructor(pattern.constructor)) {
    if (has_arity(declared_[*constructor].fields.size())) {
      return construct_pattern(*constructor, std::move(fields), span);
    }
  }
  return wrong_pattern(std::move(fields), span);
}

typed::PatternId Lowering::lower_pattern(const Written::Record& pattern, Span span,
                                         const Binder& bind) {
  check_distinct_fields(pattern.fields);
  std::vector<PatternId> given;
  given.reserve(pattern.fields.size());
  for (const auto& field : pattern.fields) given.push_back(lower_pattern(field.value, bind));
  const std::optional<DataConstructor> constructor = resolve_constructor(pattern.constructor);
  if (!constructor) return wrong_pattern(std::move(given), span);

  std::vector<PatternId> fields = wildcards(declared_[*constructor].fields.size(), span);
  for (size_t i = 0; i < given.size(); ++i) {
    const std::optional<size_t> position = find_field(*constructor, pattern.fields[i].name);
    if (!position) return wrong_pattern(std::move(given), span);
    fields[*position] = given[i];
  }
  return construct_pattern(*constructor, std::move(fields), span);
}

std::vector<typed::PatternId> Lowering::lower_patterns(std::span<const syntax::PatternId> ids,
                                                       const Binder& bind) {
  std::vector<PatternId> patterns;
  for (const syntax::PatternId id : ids) patterns.push_back(lower_pattern(id, bind));
  return patterns;
}

std::vector<typed::PatternId> Lowering::wildcards(size_t count, Span span) {
  std::vector<PatternId> patterns(count);
  for (PatternId& pattern : patterns) pattern = add_pattern(typed::Pattern::Wildcard{}, span);
  return patterns;
}

typed::PatternId Lowering::construct_pattern(DataConstructor constructor,
                                             std::vector<PatternId> fields, Span span) {
  const PatternId pattern =
      add_pattern(typed::Pattern::Construct{constructor.index, std::move(fields)}, span);
  draft_.pattern_constructors[pattern] = declared_.type_of(constructor);
  return pattern;
}

typed::PatternId Lowering::wrong_pattern(std::vector<PatternId> fields, Span span) {
  const PatternId pattern = add_pattern(typed::Pattern::Construct{0, std::move(fields)}, span);
  draft_.pattern_constructors[pattern] = draft_.error_type;
  return pattern;
}

void Lowering::collect_variables(syntax::PatternId id, std::vector<syntax::Name>& variables) const {
  if (const auto* bind = std::get_if<Written::Bind>(&ast_[id].form))
    variables.push_back(bind->name);
  for (const syntax::PatternId child : children_of(ast_[id])) collect_variables(child, variables);
}

// By its form alone: a constructor counts as refutable even if its type has no other.
bool Lowering::is_irrefutable(syntax::PatternId id) const {
  const auto& form = ast_[id].form;
  const bool tests_nothing = std::holds_alternative<Written::Wildcard>(form) ||
                             std::holds_alternative<Written::Bind>(form) ||
                             std::holds_alternative<Written::Tuple>(form) ||
                             std::holds_alternative<Written::Annotated>(form);
  return tests_nothing && std::ranges::all_of(children_of(ast_[id]), [&](syntax::PatternId child) {
           return is_irrefutable(child);
         });
}

const syntax::Name* Lowering::plain_variable(syntax::PatternId id) const {
  const auto* bind = std::get_if<Written::Bind>(&ast_[id].form);
  return bind != nullptr && !bind->inner ? &bind->name : nullptr;
}

}  // namespace lolac::types
