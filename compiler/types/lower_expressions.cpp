#include "support/overloaded.h"
#include "types/lowering.h"
#include "types/type_parts.h"

namespace lolac::types {

typed::ExprId Lowering::lower(syntax::ExprId id) {
  const syntax::Expr& expr = ast_[id];
  return std::visit([&](const auto& form) { return lower(form, expr.span); }, expr.form);
}

std::optional<typed::ExprId> Lowering::lower(std::optional<syntax::ExprId> id) {
  return id ? std::optional(lower(*id)) : std::nullopt;
}

std::vector<typed::ExprId> Lowering::lower(const std::vector<syntax::ExprId>& ids) {
  std::vector<ExprId> lowered;
  lowered.reserve(ids.size());
  for (const syntax::ExprId id : ids) lowered.push_back(lower(id));
  return lowered;
}

typed::ExprId Lowering::lower(const syntax::Literal& literal, Span span) {
  return add(literal, span);
}

typed::ExprId Lowering::lower(const syntax::Variable& variable, Span span) {
  const syntax::Name& name = variable.name;
  if (const Locals::Local* local = find_local(name)) {
    depend_on(local->binding, local->depth);
    return add(typed::Variable{local->binding}, span);
  }
  const auto value = values_.resolve(module_, name, [&] { return locals_.names(); });
  if (!value) return wrong(span);
  if (name.text != "intdiv" || !is_in_prelude(*value)) return mention(*value, span);
  if (modules_.all[module_].is_hlola) return hlola_intdiv(span);
  diagnostics_.report(Problem::IntDivRounds, name.span)
      .help("write `div` to round down, or 'fromIntegral a / fromIntegral b' for a Double");
  return mention(*value, span);
}

// `\a b -> fromIntegral a / fromIntegral b`
typed::ExprId Lowering::hlola_intdiv(Span span) {
  const BindingId a = add_binding("a", span), b = add_binding("b", span);
  const auto real = [&](BindingId id) {
    return call_prelude("fromIntegral", {variable(id, span)}, span);
  };
  return add(typed::Lambda{{{a}, {b}}, call_prelude("/", {real(a), real(b)}, span)}, span);
}

typed::ExprId Lowering::mention(const Value& value, Span span) {
  const auto binding = [&](BindingId id) -> Form {
    depend_on(id, 0);
    return typed::Variable{id};
  };
  const auto stream = [&](StreamId id) -> Form {
    depend_on(id, 0);
    if (enclosing_.empty() || enclosing_.front() != Definition(id)) mentioned_streams_.insert(id);
    return typed::StreamName{id};
  };
  const auto spec = [](typed::SpecId id) -> Form { return typed::SpecName{id}; };
  const auto primitive = [&](typed::Primitive built_in) -> Form {
    note_primitive(built_in);
    return built_in;
  };
  const auto foreign = [](ForeignId id) -> Form { return typed::ForeignName{id}; };
  const ExprId name =
      add(std::visit(Overloaded{binding, stream, spec, primitive, foreign}, value), span);
  if (!std::holds_alternative<ForeignId>(value)) return name;
  const ForeignFunction& function = program_.foreign.functions[std::get<ForeignId>(value)];
  return annotate(name, curried(program_.types, function.parameters, function.result));
}

// The mention counts against the definition that stands beside `target`, `depth` definitions deep.
void Lowering::depend_on(Definition target, size_t depth) {
  if (depth < enclosing_.size()) draft_.dependencies[enclosing_[depth]].push_back(target);
}

const Locals::Local* Lowering::find_local(const syntax::Name& name) const {
  return name.qualifier.empty() ? locals_.find(name.text) : nullptr;
}

// Reports nothing, so it can be used to look ahead.
std::optional<Lowering::Value> Lowering::file_level_meaning(const syntax::Name& name) const {
  if (find_local(name) != nullptr) return std::nullopt;
  const std::vector<Value> meanings = values_.candidates(module_, name);
  return meanings.size() == 1 ? std::optional(meanings.front()) : std::nullopt;
}

bool Lowering::is_prelude_name(syntax::ExprId id, std::string_view name) const {
  const auto* variable = std::get_if<syntax::Variable>(&ast_[id].form);
  if (variable == nullptr || variable->name.text != name) return false;
  const std::optional<Value> meaning = file_level_meaning(variable->name);
  return meaning && is_in_prelude(*meaning);
}

bool Lowering::is_in_prelude(const Value& value) const {
  const auto* binding = std::get_if<BindingId>(&value);
  return binding != nullptr &&
         program_.bindings[*binding].span.file == modules_.all[modules_.prelude].file.source;
}

typed::ExprId Lowering::lower(const syntax::ConstructorName& constructor, Span span) {
  if (const std::optional<bool> truth = truth_value(constructor.name)) {
    return add(typed::Literal(*truth), span);
  }
  const std::optional<DataConstructor> resolved = resolve_constructor(constructor.name);
  return resolved ? construct(*resolved, {}, span) : wrong(span);
}

std::optional<bool> Lowering::truth_value(const syntax::Name& constructor) const {
  if (constructor.text != "True" && constructor.text != "False") return std::nullopt;
  if (declared_.constructors().is_visible(module_, constructor)) return std::nullopt;
  return constructor.text == "True";
}

std::optional<DataConstructor> Lowering::resolve_constructor(const syntax::Name& name) {
  return declared_.constructors().resolve(module_, name,
                                          [] { return std::vector<std::string>{"True", "False"}; });
}

typed::ExprId Lowering::lower(const syntax::TupleConstructor& tuple, Span span) {
  return annotate(add(typed::ConstructorName{0}, span), tuple_constructor_type(tuple.size));
}

typed::ExprId Lowering::lower(const syntax::Tuple& tuple, Span span) {
  const ExprId constructor = lower(syntax::TupleConstructor{tuple.components.size()}, span);
  if (tuple.components.empty()) return constructor;
  return add(typed::Apply{constructor, lower(tuple.components)}, span);
}

typed::ExprId Lowering::lower(const syntax::Infix& infix, Span span) {
  if (!infix.left) return lower_right_section(infix, span);
  if (!infix.right) return add(typed::Apply{lower(infix.op), {lower(*infix.left)}}, span);
  if (!is_prelude_name(infix.op, "$")) {
    return add(typed::Apply{lower(infix.op), {lower(*infix.left), lower(*infix.right)}}, span);
  }
  // `f a $ x` is `f a x`, so that messages speak of `f`.
  const ExprId function = lower(*infix.left);
  const ExprId argument = lower(*infix.right);
  auto* partial = std::get_if<typed::Apply>(&program_.expressions[function].form);
  if (partial == nullptr || draft_.annotations.contains(function)) {
    return add(typed::Apply{function, {argument}}, span);
  }
  partial->arguments.push_back(argument);
  program_.expressions[function].span = span;
  return function;
}

// `(op e)` is `let y = e in \x -> x op y`, so that `e` is evaluated once.
typed::ExprId Lowering::lower_right_section(const syntax::Infix& section, Span span) {
  ExprId right = lower(*section.right);
  const typed::Expr& operand = program_.expressions[right];
  std::vector<BindingId> shared;
  if (!std::holds_alternative<typed::Literal>(operand.form) &&
      !std::holds_alternative<typed::Variable>(operand.form) &&
      !std::holds_alternative<typed::StreamName>(operand.form) &&
      !std::holds_alternative<typed::ConstructorName>(operand.form)) {
    right =
        variable(shared.emplace_back(add_binding("operand", operand.span, right)), operand.span);
  }
  const BindingId left = add_binding("x", span);
  const ExprId body = add(typed::Apply{lower(section.op), {variable(left, span), right}}, span);
  return with_locals(std::move(shared), add(typed::Lambda{{{left}}, body}, span));
}

typed::ExprId Lowering::lower(const syntax::Negate& negate, Span span) {
  return call_prelude("negate", {lower(negate.operand)}, span);
}

typed::ExprId Lowering::lower(const syntax::Lambda& lambda, Span span) {
  return lower_function({&lambda.clause}, "this lambda", span);
}

typed::ExprId Lowering::lower(const syntax::Let& let, Span span) {
  const Locals::Scope scope(locals_);
  return add(typed::Let{lower_locals(let.definitions), lower(let.body)}, span);
}

typed::ExprId Lowering::lower(const syntax::If& choice, Span span) {
  return add(typed::If{lower(choice.condition), lower(choice.then), lower(choice.otherwise)}, span);
}

typed::ExprId Lowering::lower(const syntax::Case& choice, Span span) {
  typed::Match match{.subjects = {lower(choice.subject)},
                     .failure = "no branch of this 'case' matches"};
  for (const syntax::Clause& branch : choice.branches) {
    const Locals::Scope scope(locals_);
    typed::Match::Clause clause{{lower_pattern(branch.patterns.front())}};
    lower_alternatives(branch.body, clause);
    match.clauses.push_back(std::move(clause));
  }
  return add_written_match(std::move(match), span);
}

typed::ExprId Lowering::lower(const syntax::List& list, Span span) {
  return add(typed::ListLiteral{lower(list.elements)}, span);
}

typed::ExprId Lowering::lower(const syntax::Over& over, Span span) {
  return add(typed::Over{over.is_maybe, lower(over.stream), lower(over.parameters),
                         lower(over.updating), lower(over.when), lower(over.past)},
             span);
}

typed::ExprId Lowering::lower(const syntax::WithTrace& run, Span span) {
  return add(typed::WithTrace{lower(run.spec), lower(run.trace)}, span);
}

typed::ExprId Lowering::lower(const syntax::Annotated& annotated, Span /*span*/) {
  return annotate(lower(annotated.inner), annotation(annotated.type));
}

}  // namespace lolac::types
