#include "syntax/builder.h"
#include "syntax/literals.h"

namespace lolac::syntax {

ExprId Builder::operand(Grammar::ExpressionContext& node) {
  if (node.open != nullptr) return open_ended(*node.open);
  if (node.selection != nullptr) return case_of(*node.selection);
  return application(node.terms);
}

ExprId Builder::open_ended(Grammar::OpenEndedContext& node) {
  if (first(node).is(TokenKind::Backslash)) {
    return add(Lambda{{parameter_patterns(node.patterns), plain_body(expression(*node.value))}},
               span(node));
  }
  if (first(node).is(TokenKind::Let)) {
    return add(Let{block(*node.block()), expression(*node.value)}, span(node));
  }
  return add(If{expression(*node.condition), expression(*node.value), expression(*node.otherwise)},
             span(node));
}

ExprId Builder::case_of(Grammar::CaseOfContext& node) {
  Case result{expression(*node.subject)};
  for (auto* written : node.branch()) result.branches.push_back(branch(*written));
  if (result.branches.empty()) fail(diagnose(Problem::EmptyCase, span(node)));
  return add(std::move(result), span(node));
}

// Accesses and record braces bind tighter than application.
ExprId Builder::application(Terms terms) {
  std::vector<ExprId> parts;
  for (auto* term : terms) {
    if (term->lazy != nullptr) fail(diagnose(Problem::MisplacedLazy, span(*term)));
    if (term->aliased != nullptr) fail(diagnose(Problem::PatternInExpression, span(*term), "@"));

    std::optional<ExprId> accessed;
    if (!parts.empty() && term->core->square != nullptr) {
      accessed = access(parts.back(), *term->core->square);
    }
    if (accessed) {
      parts.back() = *accessed;
    } else {
      parts.push_back(atom(*term->core));
    }
    for (auto* braces : term->records) parts.back() = record(parts.back(), *braces);
  }
  if (parts.size() == 1) return parts.front();
  return add(Apply{parts.front(), {parts.begin() + 1, parts.end()}},
             cover(span(parts.front()), span(parts.back())));
}

// Gives nothing if the brackets after `target` hold a list.
std::optional<ExprId> Builder::access(ExprId target, Grammar::BracketsContext& node) {
  const Span whole = cover(span(target), span(node));
  if (node.length != nullptr) {
    return add(Access{target, Access::Slice{expression(*node.length)}}, whole);
  }
  if (node.items.empty() || node.items.size() > 2 || node.dots != nullptr) return std::nullopt;

  Grammar::ExpressionContext& offset = *node.items.front();
  const auto offset_with = [&](Grammar::ExpressionContext& fallback) {
    return add(Access{target, Access::Offset{expression(offset), expression(fallback)}}, whole);
  };
  if (node.tail != nullptr) {
    const auto& after_bar = node.tail->items;
    const bool is_default = node.items.size() == 1 && after_bar.size() == 1 &&
                            after_bar[0]->left != nullptr && after_bar[0]->source == nullptr;
    return is_default ? std::optional(offset_with(*after_bar[0]->left)) : std::nullopt;
  }

  const bool follows_space = span(target).end != first(node).span.begin;
  if (offset.start == offset.stop && node.items.size() == 1 && first(offset).is_word("now")) {
    return add(Access{target, Access::Now{name(first(offset)), follows_space}}, whole);
  }
  if (follows_space || std::holds_alternative<ConstructorName>(ast_[target].form)) {
    return std::nullopt;
  }
  if (node.items.size() == 2) return offset_with(*node.items.back());
  fail(diagnose(Problem::MissingDefault, span(node))
           .help("say what it is outside the trace, as in x[-1|0]; to pass a list, put a space "
                 "before the bracket"));
}

ExprId Builder::record(ExprId target, Grammar::RecordContext& node) {
  Record result{target};
  for (auto* field : node.field()) {
    const Name label = name(first(*field));
    auto* value = field->expression();
    result.fields.push_back(
        {label, value != nullptr ? expression(*value) : add(Variable{label}, label.span)});
  }
  return add(std::move(result), cover(span(target), span(node)));
}

ExprId Builder::atom(Grammar::AtomContext& node) {
  const Token& start = first(node);
  switch (start.kind) {
    case TokenKind::Name:
      return add(Variable{name(start)}, start.span);
    case TokenKind::UpperName:
      return add(ConstructorName{name(start)}, start.span);
    case TokenKind::String:
      return add(Literal(read_string(start)), start.span);
    case TokenKind::LeftParen:
      return parentheses(*node.round);
    case TokenKind::LeftBracket:
      return brackets(*node.square);
    case TokenKind::Wildcard:
      fail(diagnose(Problem::PatternInExpression, start.span, start.text));
    default:
      return add(read_number(start, false), start.span);
  }
}

ExprId Builder::parentheses(Grammar::ParenthesesContext& node) {
  if (!node.commas.empty()) return add(TupleConstructor{node.commas.size() + 1}, span(node));
  if (node.operand != nullptr) {
    return add(Infix{std::nullopt, operator_value(token(node.op)), expression(*node.operand)},
               span(node));
  }
  if (node.op == nullptr && node.items.size() != 1) {
    return add(Tuple{expressions(node.items)}, span(node));
  }
  const ExprId inner =
      node.op != nullptr ? operator_value(token(node.op)) : expression(*node.items.front(), true);
  ast_.expressions[inner].span = span(node);
  ast_.expressions[inner].is_parenthesised = true;
  return inner;
}

ExprId Builder::brackets(Grammar::BracketsContext& node) {
  if (node.length != nullptr) fail(diagnose(Problem::SliceOfNothing, span(node)));
  const std::vector<ExprId> items = expressions(node.items);
  const auto allow_items = [&](size_t most, std::string_view before) {
    if (items.size() <= most) return;
    fail(diagnose(Problem::ExpectedToken,
                  tokens_[node.items[most]->start->getTokenIndex() - 1].span, before, "','"));
  };

  if (node.dots != nullptr) {
    if (node.last == nullptr) {
      fail(diagnose(Problem::EndlessRange, span(node)).help("give its last value, as in [1..10]"));
    }
    allow_items(2, "'..'");
    const auto second = items.size() == 2 ? std::optional(items.back()) : std::nullopt;
    return add(Range{items.front(), second, expression(*node.last)}, span(node));
  }
  if (node.tail != nullptr) {
    allow_items(1, "'|'");
    Comprehension result{items.front()};
    for (auto* written : node.tail->items) result.qualifiers.push_back(qualifier(*written));
    return add(std::move(result), span(node));
  }
  return add(List{items}, span(node));
}

Qualifier Builder::qualifier(Grammar::QualifierContext& node) {
  if (node.scope != nullptr) return LocalDefinitions{block(*node.scope)};
  if (node.source == nullptr) return Condition{expression(*node.left)};
  return Generator{pattern(*node.left), expression(*node.source)};
}

std::vector<ExprId> Builder::expressions(const std::vector<Grammar::ExpressionContext*>& nodes) {
  std::vector<ExprId> result;
  result.reserve(nodes.size());
  for (auto* node : nodes) result.push_back(expression(*node));
  return result;
}

const Token* Builder::lone_token(const Grammar::ExpressionContext& node) const {
  if (node.terms.size() != 1 || node.terms.front()->start != node.terms.front()->stop) {
    return nullptr;
  }
  return &first(*node.terms.front());
}

}  // namespace lolac::syntax
