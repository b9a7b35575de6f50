#include "syntax/builder.h"
#include "syntax/literals.h"

namespace lolac::syntax {
namespace {

bool is_plain(const Grammar::TermContext& term) {
  return term.lazy == nullptr && term.records.empty() && term.aliased == nullptr;
}

}  // namespace

std::vector<DefinitionId> Builder::block(Grammar::BlockContext& node) {
  std::vector<DefinitionId> definitions;
  definitions.reserve(node.equations.size());
  for (auto* written : node.equations) definitions.push_back(equation(*written));
  return definitions;
}

// The left side is `f p q`, `p <+> q`, `x :: T` or a pattern.
DefinitionId Builder::equation(Grammar::EquationContext& node) {
  Grammar::ExpressionContext& left = *node.left;
  const Terms terms = left.terms;
  std::optional<Name> defined;
  if (left.minus == nullptr && left.op == nullptr && !terms.empty()) {
    defined = defined_name(*terms.front());
  }

  if (node.right == nullptr) {
    if (defined && terms.size() == 1 && left.annotation != nullptr) {
      return ast_.definitions.add({Signature{*defined, scheme(*left.annotation).type}});
    }
    fail(diagnose(Problem::MissingBody, span(left)));
  }
  if (defined) {
    Clause clause{parameter_patterns(terms.subspan(1)), body(*node.right)};
    if (left.annotation != nullptr) {
      for (auto& [guards, result] : clause.body.alternatives) {
        result = add(Annotated{result, scheme(*left.annotation).type}, span(result));
      }
    }
    return ast_.definitions.add({Equation{*defined, std::move(clause)}});
  }
  if (left.rest != nullptr && left.rest->op == nullptr && !first(*left.op).is(TokenKind::Colon)) {
    Clause clause{{operand_pattern(left), pattern(*left.rest)}, body(*node.right)};
    return ast_.definitions.add({Equation{new_name(first(*left.op)), std::move(clause)}});
  }
  if (tokens_.front().is(TokenKind::Fun, TokenKind::Const) && left.start->getTokenIndex() == 1 &&
      first(left).is(TokenKind::UpperName) &&
      (terms.size() == 1 || tokens_.front().is(TokenKind::Fun))) {
    fail(diagnose(Problem::CapitalisedName, first(left).span, first(left).text));
  }
  return ast_.definitions.add({PatternBinding{pattern(left), body(*node.right)}});
}

// `f` or `(op)`.
std::optional<Name> Builder::defined_name(Grammar::TermContext& node) {
  if (!is_plain(node)) return std::nullopt;
  if (first(node).is(TokenKind::Name)) return new_name(first(node));
  const auto* round = node.core->round;
  if (round != nullptr && round->op != nullptr && round->operand == nullptr) {
    return new_name(token(round->op));
  }
  return std::nullopt;
}

template <class BodyNode>
Body Builder::any_body(BodyNode& node) {
  Body result{.span = span(node)};
  if (node.value != nullptr) result.alternatives.push_back({{}, expression(*node.value)});
  for (auto* guarded : node.guarded) {
    std::vector<Qualifier> guards;
    guards.reserve(guarded->guards->items.size());
    for (auto* guard : guarded->guards->items) guards.push_back(qualifier(*guard));
    result.alternatives.push_back({std::move(guards), expression(*guarded->value)});
  }
  if (node.scope != nullptr) result.where = block(*node.scope->block());
  return result;
}

Body Builder::body(Grammar::BodyContext& node) { return any_body(node); }

Clause Builder::branch(Grammar::BranchContext& node) {
  return {{pattern(*node.pattern)}, any_body(node)};
}

Body Builder::plain_body(ExprId result) { return {{{{}, result}}, {}, span(result)}; }

std::vector<PatternId> Builder::parameter_patterns(Terms terms) {
  std::vector<PatternId> result;
  for (auto* term : terms) result.push_back(term_pattern(*term, true));
  return result;
}

PatternId Builder::pattern(Grammar::ExpressionContext& node) {
  Pattern::List list;
  Grammar::ExpressionContext* link = &node;
  for (; link->op != nullptr; link = link->rest) {
    if (!first(*link->op).is(TokenKind::Colon) || link->rest == nullptr) {
      fail(diagnose(Problem::ExpectedPattern, span(node)));
    }
    list.elements.push_back(operand_pattern(*link));
  }
  list.tail = operand_pattern(*link);
  const PatternId whole = list.elements.empty() ? *list.tail : add({list, span(node)});
  if (link->annotation == nullptr) return whole;
  return add({Pattern::Annotated{whole, scheme(*link->annotation).type}, span(node)});
}

PatternId Builder::operand_pattern(Grammar::ExpressionContext& node) {
  const Terms terms = node.terms;
  if (terms.empty()) fail(diagnose(Problem::ExpectedPattern, span(node)));
  const Span whole = cover(first(node).span, span(*terms.back()));
  if (node.minus != nullptr) {
    const Token* number = lone_token(node);
    if (number == nullptr || !number->is(TokenKind::Integer, TokenKind::Decimal)) {
      fail(diagnose(Problem::ExpectedPattern, whole));
    }
    return add({read_number(*number, true), whole});
  }
  if (terms.size() == 1) return term_pattern(*terms.front());
  if (!first(node).is(TokenKind::UpperName) || !is_plain(*terms.front())) {
    fail(diagnose(Problem::ExpectedPattern, whole));
  }
  Pattern::Construct construct{name(first(node))};
  for (auto* term : terms.subspan(1)) construct.arguments.push_back(term_pattern(*term));
  return add({std::move(construct), whole});
}

PatternId Builder::term_pattern(Grammar::TermContext& node, bool may_be_lazy) {
  if (node.lazy != nullptr && !may_be_lazy) fail(diagnose(Problem::MisplacedLazy, span(node)));
  PatternId result = node.records.empty() ? atom_pattern(*node.core) : record_pattern(node);
  if (node.aliased != nullptr) {
    const Token& alias = first(*node.core);
    if (!alias.is(TokenKind::Name)) fail(diagnose(Problem::ExpectedPattern, span(node)));
    result = add({Pattern::Bind{new_name(alias), term_pattern(*node.aliased)}, span(node)});
  }
  ast_.patterns[result].is_lazy = node.lazy != nullptr;
  return result;
}

PatternId Builder::record_pattern(Grammar::TermContext& node) {
  if (!first(*node.core).is(TokenKind::UpperName) || node.records.size() > 1) {
    fail(diagnose(Problem::ExpectedPattern, span(node)));
  }
  Pattern::Record record{name(first(*node.core))};
  for (auto* field : node.records.front()->field()) {
    const Name label = name(first(*field));
    auto* value = field->expression();
    record.fields.push_back(
        {label, value != nullptr ? pattern(*value)
                                 : add({Pattern::Bind{new_name(first(*field))}, label.span})});
  }
  return add({std::move(record), span(node)});
}

PatternId Builder::atom_pattern(Grammar::AtomContext& node) {
  const Token& start = first(node);
  switch (start.kind) {
    case TokenKind::Wildcard:
      return add({Pattern::Wildcard{}, start.span});
    case TokenKind::Name:
      return add({Pattern::Bind{new_name(start)}, start.span});
    case TokenKind::UpperName:
      return add({Pattern::Construct{name(start)}, start.span});
    case TokenKind::String:
      return add({Literal(read_string(start)), start.span});
    case TokenKind::LeftParen:
      if (node.round->op != nullptr || !node.round->commas.empty()) break;
      if (node.round->items.size() == 1) return pattern(*node.round->items.front());
      return add({Pattern::Tuple{patterns(node.round->items)}, span(node)});
    case TokenKind::LeftBracket:
      if (node.square->length != nullptr || node.square->dots != nullptr ||
          node.square->tail != nullptr) {
        break;
      }
      return add({Pattern::List{patterns(node.square->items)}, span(node)});
    default:
      return add({read_number(start, false), start.span});
  }
  fail(diagnose(Problem::ExpectedPattern, span(node)));
}

std::vector<PatternId> Builder::patterns(const std::vector<Grammar::ExpressionContext*>& nodes) {
  std::vector<PatternId> result;
  result.reserve(nodes.size());
  for (auto* node : nodes) result.push_back(pattern(*node));
  return result;
}

}  // namespace lolac::syntax
