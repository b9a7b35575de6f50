// The plain forms of expression.

#include "elaborate/evaluator.h"
#include "support/overloaded.h"

namespace lolac::elaborate {
namespace {

constexpr size_t kMostSteps = 5'000'000;
constexpr size_t kDeepest = 100'000;
constexpr size_t kMostNodes = 1'000'000;

}  // namespace

Partial Evaluator::evaluate(typed::ExprId id, const Scope& scope) {
  const typed::Expr& expr = source_.expressions[id];
  const Scoped site(place_.site, user_span(expr));
  const Scoped depth(depth_, depth_ + 1);
  spend_step(place_.site);
  const Partial value =
      std::visit([&](const auto& form) { return evaluate(form, expr, scope); }, expr.form);
  if (phrases_ != nullptr && !sources_[expr.span.file].is_standard) note_phrase(expr, value);
  return value;
}

// A choice is left out in favour of its branches, and a parameter in favour of its argument.
void Evaluator::note_phrase(const typed::Expr& expr, const Partial& value) {
  const auto* node = std::get_if<NodeId>(&value);
  if (node == nullptr) return;
  const Overloaded note{
      [&](const typed::Variable& variable) {
        if (source_.bindings[variable.binding].value) (*phrases_)[*node].insert({expr.span, true});
      },
      [](const typed::Let&) {},
      [](const typed::If&) {},
      [](const typed::Match&) {},
      [&](const auto&) {
        if (graph_.value_of(*node) == nullptr) (*phrases_)[*node].insert({expr.span});
      },
  };
  std::visit(note, expr.form);
}

Span Evaluator::user_span(const typed::Expr& expr) const {
  return sources_[expr.span.file].is_standard ? place_.site : expr.span;
}

void Evaluator::spend_step(Span span) {
  const auto require = [&](size_t used, size_t limit, std::string_view unit) {
    if (used <= limit) return;
    throw OutOfBudget{diagnose(Problem::EndlessExpansion, span, fmt::format("{} {}", limit, unit))
                          .help("a recursion that makes streams or functions, or is over static "
                                "values, must reach a base case that the compiler can decide")};
  };
  require(++steps_, kMostSteps, "steps");
  require(depth_, kDeepest, "nested evaluations");
  require(graph_.size(), kMostNodes, "operations");
}

TypeId Evaluator::resolve(TypeId type, const Scope& scope) {
  if (scope.types == nullptr) return type;
  const auto [entry, is_new] = resolved_.try_emplace({type, scope.types});
  if (is_new) entry->second = types_.substitute(type, *scope.types);
  return entry->second;
}

NodeId Evaluator::literal(const typed::Literal& literal, TypeId type) {
  const bool is_double = types_[type].kind == TypeKind::Double;
  const Overloaded convert{
      [&](int64_t number) {
        return is_double ? Value(static_cast<double>(number)) : Value(number);
      },
      [](const std::string& text) { return Value(String(text)); },
      [](auto scalar) { return Value(scalar); },
  };
  return graph_.constant(type, std::visit(convert, literal));
}

Partial Evaluator::evaluate(const typed::Literal& value, const typed::Expr& expr,
                            const Scope& scope) {
  return literal(value, resolve(expr.type, scope));
}

Partial Evaluator::evaluate(const typed::Variable& variable, const typed::Expr& /*expr*/,
                            const Scope& scope) {
  std::vector<TypeId> type_arguments = variable.type_arguments;
  for (TypeId& argument : type_arguments) argument = resolve(argument, scope);
  return force(look_up(variable.binding, type_arguments, scope));
}

Partial Evaluator::evaluate(const typed::Primitive& primitive, const typed::Expr& expr,
                            const Scope& scope) {
  const Builtin& builtin = builtins()[primitive.index];
  return callable(
      {Callable::Primitive{&builtin}, builtin.parameters().size(), resolve(expr.type, scope)});
}

Partial Evaluator::evaluate(const typed::ForeignName& name, const typed::Expr& expr,
                            const Scope& /*scope*/) {
  return callable({name.function, arity_of(expr.type), expr.type});
}

Partial Evaluator::evaluate(const typed::ConstructorName& name, const typed::Expr& expr,
                            const Scope& scope) {
  const TypeId type = resolve(expr.type, scope);
  return callable({Callable::Constructor{name.constructor}, arity_of(type), type});
}

Partial Evaluator::evaluate(const typed::Apply& call, const typed::Expr& /*expr*/,
                            const Scope& scope) {
  const Partial function = evaluate(call.function, scope);
  std::vector<Thunk*> arguments;
  arguments.reserve(call.arguments.size());
  for (const typed::ExprId argument : call.arguments) arguments.push_back(delay(argument, scope));
  return apply(function, arguments);
}

Partial Evaluator::evaluate(const typed::Lambda& lambda, const typed::Expr& expr,
                            const Scope& scope) {
  return callable(
      {Callable::Closure{&lambda, scope}, lambda.parameters.size(), resolve(expr.type, scope)});
}

Partial Evaluator::evaluate(const typed::Let& let, const typed::Expr& /*expr*/,
                            const Scope& scope) {
  return evaluate(let.body, define(scope, let.bindings));
}

Partial Evaluator::evaluate(const typed::If& choice, const typed::Expr& /*expr*/,
                            const Scope& scope) {
  return branch(
      boolean(evaluate(choice.condition, scope)), [&] { return evaluate(choice.then, scope); },
      [&] { return evaluate(choice.otherwise, scope); });
}

Partial Evaluator::evaluate(const typed::ListLiteral& list, const typed::Expr& expr,
                            const Scope& scope) {
  Elements elements;
  for (const typed::ExprId element : list.elements) elements.push_back({evaluate(element, scope)});
  return make_list(resolve(expr.type, scope), std::move(elements));
}

}  // namespace lolac::elaborate
