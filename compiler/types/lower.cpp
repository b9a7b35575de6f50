#include "types/limits.h"
#include "types/lowering.h"
#include "types/type_parts.h"

namespace lolac::types {

std::optional<Draft> lower(const syntax::Modules& modules,
                           std::span<const PrimitiveSignature> primitives, const Sources& sources,
                           Diagnostics& diagnostics) {
  Draft draft;
  try {
    Lowering(modules, primitives, sources, draft, diagnostics).run();
  } catch (const TooLarge&) {
    return std::nullopt;
  }
  return draft;
}

Lowering::Lowering(const syntax::Modules& modules, std::span<const PrimitiveSignature> primitives,
                   const Sources& sources, Draft& draft, Diagnostics& diagnostics)
    : modules_(modules),
      ast_(modules.ast),
      primitives_(primitives),
      sources_(sources),
      draft_(draft),
      program_(draft.program),
      diagnostics_(diagnostics),
      declared_(modules, sources, draft, diagnostics),
      values_("name", modules, sources, diagnostics) {}

// Sugar can multiply: every selector of a record repeats the record's whole pattern.
void Lowering::check_room(Span span) {
  if (program_.expressions.size() + program_.patterns.size() < kMostNodes) return;
  diagnostics_.report(Problem::SpecificationTooLarge, span, kMostNodes);
  throw TooLarge();
}

typed::ExprId Lowering::add(Form form, Span span) {
  check_room(span);
  return program_.expressions.add({std::move(form), draft_.error_type, span});
}

typed::PatternId Lowering::add_pattern(PatternForm form, Span span) {
  check_room(span);
  return program_.patterns.add({std::move(form), draft_.error_type, span});
}

typed::BindingId Lowering::add_binding(std::string name, Span span, std::optional<ExprId> value) {
  return program_.bindings.add({std::move(name), span, draft_.error_type, {}, value});
}

typed::ExprId Lowering::variable(BindingId binding, Span span) {
  return add(typed::Variable{binding}, span);
}

// Sugar means the prelude's function, whatever the user has given that name to.
typed::ExprId Lowering::call_prelude(const std::string& name, std::vector<ExprId> arguments,
                                     Span span) {
  const std::optional<Value> function = values_.resolve(modules_.prelude, {"", name, span});
  if (!function) return wrong(span, std::move(arguments));
  return add(typed::Apply{mention(*function, span), std::move(arguments)}, span);
}

typed::ExprId Lowering::construct(DataConstructor constructor, std::vector<ExprId> fields,
                                  Span span) {
  const ExprId name = annotate(add(typed::ConstructorName{constructor.index}, span),
                               declared_.type_of(constructor));
  return fields.empty() ? name : add(typed::Apply{name, std::move(fields)}, span);
}

typed::ExprId Lowering::with_locals(std::vector<BindingId> bindings, ExprId body) {
  if (bindings.empty()) return body;
  return add(typed::Let{std::move(bindings), body}, program_.expressions[body].span);
}

typed::ExprId Lowering::annotate(ExprId inner, TypeId type) {
  if (draft_.annotations.contains(inner)) {
    inner = add(typed::Let{{}, inner}, program_.expressions[inner].span);
  }
  draft_.annotations[inner] = type;
  return inner;
}

// Stands for an expression that has been reported. Its `parts` are still checked.
typed::ExprId Lowering::wrong(Span span, std::vector<ExprId> parts) {
  const ExprId head = annotate(add(typed::ConstructorName{}, span), draft_.error_type);
  return parts.empty() ? head : add(typed::Apply{head, std::move(parts)}, span);
}

TypeId Lowering::tuple_constructor_type(size_t size) {
  while (tuple_components_.size() < size) {
    tuple_components_.push_back(program_.types.fresh_variable());
  }
  const std::vector<TypeId> components(tuple_components_.begin(), tuple_components_.begin() + size);
  return curried(program_.types, components, program_.types.make(TypeKind::Tuple, components));
}

TypeId Lowering::annotation(const syntax::Type& written) {
  TypeVariables variables{.may_introduce = true};
  return declared_.resolve(module_, written, variables);
}

}  // namespace lolac::types
