// Shapes a flat chain of operators by precedence climbing.

#include "syntax/builder.h"
#include "syntax/literals.h"

namespace lolac::syntax {
namespace {

bool is_over_clause(const Name& op) {
  return op.is("updating") || op.is("when") || op.is("withInit");
}

void check_can_follow(const Name& left, const Name& right) {
  const Fixity before = fixity_of(left.text);
  const Fixity after = fixity_of(right.text);
  if (before.precedence != after.precedence) return;
  if (before.associativity == after.associativity && after.associativity != Associativity::None) {
    return;
  }
  const bool compares = before.associativity == after.associativity;
  fail(diagnose(Problem::AmbiguousOperators, right.span, left.spelled(), right.spelled())
           .help(compares ? "join two comparisons with '&&', or add parentheses"
                          : "add parentheses"));
}

// Every operator must agree with the last one before it that binds no tighter.
void check_associativity(const std::vector<Name>& operators) {
  std::vector<const Name*> rising;
  for (const Name& op : operators) {
    const int precedence = fixity_of(op.text).precedence;
    while (!rising.empty() && fixity_of(rising.back()->text).precedence > precedence) {
      rising.pop_back();
    }
    if (!rising.empty()) check_can_follow(*rising.back(), op);
    rising.push_back(&op);
  }
}

}  // namespace

ExprId Builder::expression(Grammar::ExpressionContext& node, bool may_be_section) {
  Chain chain;
  std::vector<Name> operators;
  for (auto* link = &node; link != nullptr; link = link->rest) {
    chain.links.push_back(link);
    if (link->rest != nullptr) operators.push_back(name(first(*link->op)));
  }
  Grammar::ExpressionContext& last = *chain.links.back();
  if (last.op != nullptr && !may_be_section) {
    fail(diagnose(Problem::MissingOperand, span(*last.op), name(first(*last.op)).spelled()));
  }
  check_associativity(operators);

  const ExprId whole = climb(chain, kLoosestPrecedence);
  if (last.op != nullptr) return add(Infix{whole, operator_value(first(*last.op))}, span(node));
  if (last.annotation == nullptr) return whole;
  return add(Annotated{whole, scheme(*last.annotation).type}, span(node));
}

ExprId Builder::climb(Chain& chain, int least_precedence) {
  return climb_from(signed_operand(chain, least_precedence), chain, least_precedence);
}

// A minus sign takes in the operators that bind tighter than subtraction. Unlike Haskell's, it may
// follow any operator: `a * -b`.
ExprId Builder::signed_operand(Chain& chain, int least_precedence) {
  Grammar::ExpressionContext& link = *chain.links[chain.next++];
  if (link.minus == nullptr) return operand(link);

  const int reach = std::max(least_precedence, kNegationPrecedence + 1);
  const Token* number = lone_token(link);
  // Zero keeps its negation, which matters to a Double.
  if (number != nullptr && number->is(TokenKind::Integer, TokenKind::Decimal) &&
      number->text != "0" && operator_within(chain, reach) == nullptr) {
    return add(read_number(*number, true), cover(first(link).span, number->span));
  }
  const ExprId negated = climb_from(operand(link), chain, reach);
  return add(Negate{negated}, cover(first(link).span, span(negated)));
}

ExprId Builder::climb_from(ExprId left, Chain& chain, int least_precedence) {
  while (const Token* op = operator_within(chain, least_precedence)) {
    const auto [associativity, precedence] = fixity_of(name(*op).text);
    const int right_precedence =
        associativity == Associativity::Right ? precedence : precedence + 1;
    left = combine(left, *op, climb(chain, right_precedence));
  }
  return left;
}

// The operator after the last operand built, if it binds at least this tightly.
const Token* Builder::operator_within(const Chain& chain, int least_precedence) const {
  if (chain.next == chain.links.size()) return nullptr;
  const Token& op = first(*chain.links[chain.next - 1]->op);
  return fixity_of(name(op).text).precedence >= least_precedence ? &op : nullptr;
}

ExprId Builder::combine(ExprId left, const Token& op, ExprId right) {
  const Name word = name(op);
  const Span whole = cover(span(left), span(right));
  if (word.is("over") || word.is("mover")) return add(Over{word.is("mover"), left, right}, whole);
  if (word.is("withTrace")) return add(WithTrace{left, right}, whole);
  if (is_over_clause(word)) return add(with_clause(left, word, right), whole);
  return add(Infix{left, operator_value(op), right}, whole);
}

Over Builder::with_clause(ExprId left, const Name& keyword, ExprId value) const {
  const auto* over = std::get_if<Over>(&ast_[left].form);
  if (over == nullptr) {
    fail(diagnose(Problem::ClauseWithoutOver, keyword.span, keyword.text)
             .help("a lambda, 'if' or 'let' before it needs parentheses"));
  }
  Over result = *over;
  std::optional<ExprId>& clause = keyword.is("withInit") ? result.past
                                  : keyword.is("when")   ? result.when
                                                         : result.updating;
  if (clause) fail(diagnose(Problem::RepeatedClause, keyword.span, keyword.text));
  clause = value;
  if (result.updating && result.when) fail(diagnose(Problem::UpdatingAndWhen, keyword.span));
  return result;
}

ExprId Builder::operator_value(const Token& op) {
  Name word = name(op);
  const bool is_constructor = word.text.front() >= 'A' && word.text.front() <= 'Z';
  if (is_constructor) return add(ConstructorName{std::move(word)}, op.span);
  return add(Variable{std::move(word)}, op.span);
}

}  // namespace lolac::syntax
