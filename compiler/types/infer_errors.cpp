// Puts failed equations into words.

#include <algorithm>

#include "support/spelling.h"
#include "types/inference.h"
#include "types/type_export.h"

namespace lolac::types {
namespace {

constexpr std::string_view kBareNamesAreSets =
    "'insert', 'singleton' and 'fromList' make sets; for a map, write 'Map.insert' and so on";

size_t arity_of(TermId type, const Unifier& unifier) {
  size_t arity = 0;
  for (; unifier[type].kind == TypeKind::Function; type = unifier[type].arguments[1]) ++arity;
  return arity;
}

}  // namespace

std::string Role::text() const {
  return owner.empty() ? std::string(what) : fmt::format("{} '{}'", what, owner);
}

std::string Inference::describe(TermId term) {
  return types::describe(term, unifier_, program_.types);
}

bool Inference::expect(const Goal& goal, TermId found) {
  return expect(goal.span, goal.type, found, goal.role);
}

bool Inference::expect(Span span, TermId expected, TermId found, Role role) {
  place_ = span;
  const std::optional<Conflict> conflict = unifier_.unify(expected, found);
  if (!conflict) return true;

  const bool is_outside = conflict->kind == Conflict::Kind::OutsideClass;
  if (conflict->kind == Conflict::Kind::Infinite) {
    diagnostics_.report(Problem::InfiniteType, span, role.text());
  } else if (is_outside && conflict->of == Class::Data) {
    const size_t arity = arity_of(conflict->outsider, unifier_);
    diagnostics_.report(Problem::NotData, span, role.text(), describe(conflict->outsider))
        .help(arity > 0 ? "it is missing " + counted(arity, "argument") : "");
  } else {
    Diagnostic& error = diagnostics_.report(Problem::TypeMismatch, span, role.text(),
                                            describe(expected), describe(found));
    error.help(advice(expected, found));
    const bool is_inside =
        conflict->outsider != unifier_.find(expected) && conflict->outsider != unifier_.find(found);
    if (is_outside && is_inside && conflict->of != Class::Num) {
      error.note(std::nullopt, fmt::format("{} is not {}", describe(conflict->outsider),
                                           types::describe(conflict->of)));
    }
  }
  // Whatever is still unknown on either side would only lead to the same complaint again.
  unifier_.unify(expected, unifier_.error());
  unifier_.unify(found, unifier_.error());
  return false;
}

bool Inference::require_data(TermId type, Span span, Role role, std::string_view help) {
  if (!unifier_.require(Class::Data, type)) return true;
  diagnostics_.report(Problem::NotData, span, role.text(), describe(type)).help(std::string(help));
  return false;
}

std::string Inference::advice(TermId expected, TermId found) const {
  const Term& wanted = unifier_[expected];
  const Term& given = unifier_[found];
  const auto is_maybe_of = [&](const Term& outer, const Term& inner) {
    return outer.kind == TypeKind::Data &&
           outer.identity == program_.types.maybe_declaration.index &&
           (unifier_[outer.arguments[0]].kind == inner.kind || inner.needs(Class::Num));
  };
  if (wanted.kind == TypeKind::Double && given.kind == TypeKind::Int) {
    return "convert an Int with 'fromIntegral'; whole numbers are divided with `div`";
  }
  if (wanted.kind == TypeKind::Int && given.kind == TypeKind::Double) {
    return "round the Double with 'round' or 'floor', or convert the Int with 'fromIntegral'";
  }
  if (const size_t has = arity_of(found, unifier_), wants = arity_of(expected, unifier_);
      has > wants) {
    return wants == 0 ? "it is missing " + counted(has, "argument") : "";
  }
  if (wanted.kind == TypeKind::List &&
      (given.kind == TypeKind::Set || given.kind == TypeKind::Map)) {
    return fmt::format("list its contents with 'toList', or use a function such as '{}.filter'",
                       lolac::name_of(given.kind));
  }
  if ((wanted.kind == TypeKind::Set && given.kind == TypeKind::Map) ||
      (wanted.kind == TypeKind::Map && given.kind == TypeKind::Set)) {
    return std::string(kBareNamesAreSets);
  }
  if (given.kind == TypeKind::Spec) return "run it with 'runSpec'";
  if (is_maybe_of(wanted, given)) return "wrap it in 'Just'";
  if (is_maybe_of(given, wanted)) return "take the value out with 'fromMaybe' or 'case'";
  if (wanted.kind == TypeKind::String &&
      (given.kind == TypeKind::Int || given.kind == TypeKind::Double)) {
    return "turn a number into text with 'show'";
  }
  if (wanted.kind == TypeKind::Data && given.kind == TypeKind::Data &&
      wanted.identity != given.identity &&
      program_.types.declarations[{wanted.identity}].name ==
          program_.types.declarations[{given.identity}].name) {
    return "two files declare a type of this name; declare it once, in a library that both use";
  }
  return "";
}

// The function has taken `accepted` arguments, and what is left is a `result`.
void Inference::report_not_a_function(const typed::Apply& apply, size_t accepted, TermId result) {
  const typed::Expr& extra = program_.expressions[apply.arguments[accepted]];
  const auto* list = std::get_if<typed::ListLiteral>(&extra.form);
  const typed::Expr& function = program_.expressions[apply.function];
  const bool is_stream = accepted == 0 || std::holds_alternative<typed::StreamName>(function.form);
  if (list != nullptr && is_stream && (list->elements.size() == 1 || list->elements.size() == 2)) {
    diagnostics_.report(Problem::MissingDefault, extra.span)
        .help(list->elements.size() == 1 ? "say what it is outside the trace, as in x[-1|0]"
                                         : "after a space, the default follows a bar: x [-1|0]");
    return;
  }

  const std::string_view name = name_of(apply.function);
  const std::string subject = name.empty() ? "this" : fmt::format("'{}'", name);
  if (accepted == 0) {
    const Span gap{function.span.file, function.span.end,
                   std::max(function.span.end, extra.span.begin)};
    const bool is_below = sources_.text(gap).find('\n') != std::string_view::npos;
    diagnostics_.report(Problem::NotAFunction, function.span, subject, describe(result))
        .help(is_below ? "the indented line below it is read as its argument" : "");
  } else {
    diagnostics_
        .report(Problem::TooManyArguments, extra.span, subject, counted(accepted, "argument"),
                apply.arguments.size())
        .help(unifier_[result].kind == TypeKind::Set && (name == "insert" || name == "singleton")
                  ? std::string(kBareNamesAreSets)
                  : "");
  }
}

}  // namespace lolac::types
