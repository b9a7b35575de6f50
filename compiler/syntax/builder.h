#pragma once

#include <span>

#include "LolaParser.h"
#include "syntax/ast.h"
#include "syntax/fixity.h"
#include "syntax/token.h"

namespace lolac::syntax {

using Grammar = grammar::LolaParser;

// Turns the parse tree of one declaration into the AST. It throws SyntaxError for what the grammar
// lets through only to stay simple.
class Builder {
 public:
  Builder(const Tokens& tokens, Ast& ast) : tokens_(tokens), ast_(ast) {}

  void declare(Grammar::DeclarationContext& node, File& file, std::vector<Attribute> attributes);
  Attribute attribute(Grammar::AttributeContext& node);
  Scheme scheme(Grammar::SchemeContext& node);

 private:
  using Node = antlr4::ParserRuleContext;
  using Terms = std::span<Grammar::TermContext* const>;
  using TypeAtoms = std::span<Grammar::TypeAtomContext* const>;

  // Operands with the operator after each; `next` is the first that is not yet built.
  struct Chain {
    std::vector<Grammar::ExpressionContext*> links;
    size_t next = 0;
  };

  // build_declarations.cpp
  Use use(Grammar::UseContext& node);
  Foreign foreign(Grammar::ForeignContext& node);
  Format format(Grammar::FormatContext& node);
  Return result(Grammar::ResultContext& node);
  Partition partition(Grammar::PartitionContext& node);
  Stream input_stream(Grammar::InputStreamContext& node);
  Stream defined_stream(Grammar::DefinedStreamContext& node);
  Trigger trigger(Grammar::TriggerContext& node);
  Header header(Grammar::SchemeContext& node,
                const std::vector<Grammar::ParameterContext*>& parameters);
  Parameter parameter(Grammar::ParameterContext& node);
  PatternId parameter_pattern(const Type& written);
  DataType data_type(Grammar::DataTypeContext& node);
  DataType::Constructor constructor(Grammar::ConstructorContext& node);
  Alias alias(Grammar::AliasContext& node);
  std::vector<Name> new_names(const std::vector<antlr4::tree::TerminalNode*>& nodes);
  Type type(Grammar::TypeContext& node, bool without_last_atom = false);
  Type applied_type(TypeAtoms atoms);
  Type type_atom(Grammar::TypeAtomContext& node);

  // build_bindings.cpp
  std::vector<DefinitionId> block(Grammar::BlockContext& node);
  DefinitionId equation(Grammar::EquationContext& node);
  std::optional<Name> defined_name(Grammar::TermContext& node);
  Body body(Grammar::BodyContext& node);
  Clause branch(Grammar::BranchContext& node);
  template <class BodyNode>
  Body any_body(BodyNode& node);
  Body plain_body(ExprId result);
  std::vector<PatternId> parameter_patterns(Terms terms);
  PatternId pattern(Grammar::ExpressionContext& node);
  PatternId operand_pattern(Grammar::ExpressionContext& node);
  PatternId term_pattern(Grammar::TermContext& node, bool may_be_lazy = false);
  PatternId record_pattern(Grammar::TermContext& node);
  PatternId atom_pattern(Grammar::AtomContext& node);
  std::vector<PatternId> patterns(const std::vector<Grammar::ExpressionContext*>& nodes);

  // build_operators.cpp
  ExprId expression(Grammar::ExpressionContext& node, bool may_be_section = false);
  ExprId climb(Chain& chain, int least_precedence);
  ExprId signed_operand(Chain& chain, int least_precedence);
  ExprId climb_from(ExprId left, Chain& chain, int least_precedence);
  const Token* operator_within(const Chain& chain, int least_precedence) const;
  ExprId combine(ExprId left, const Token& op, ExprId right);
  Over with_clause(ExprId left, const Name& keyword, ExprId value) const;
  ExprId operator_value(const Token& op);

  // build_terms.cpp
  ExprId operand(Grammar::ExpressionContext& node);
  ExprId open_ended(Grammar::OpenEndedContext& node);
  ExprId case_of(Grammar::CaseOfContext& node);
  ExprId application(Terms terms);
  std::optional<ExprId> access(ExprId target, Grammar::BracketsContext& node);
  ExprId record(ExprId target, Grammar::RecordContext& node);
  ExprId atom(Grammar::AtomContext& node);
  ExprId parentheses(Grammar::ParenthesesContext& node);
  ExprId brackets(Grammar::BracketsContext& node);
  Qualifier qualifier(Grammar::QualifierContext& node);
  std::vector<ExprId> expressions(const std::vector<Grammar::ExpressionContext*>& nodes);

  // The token that an operand consists of, if it is just one.
  const Token* lone_token(const Grammar::ExpressionContext& node) const;

  static Name name(const Token& token);
  static Name new_name(const Token& token);  // one being declared, so not qualified

  const Token& token(const antlr4::Token* token) const { return tokens_[token->getTokenIndex()]; }
  const Token& token(antlr4::tree::TerminalNode* node) const { return token(node->getSymbol()); }
  const Token& first(const Node& node) const { return token(node.start); }
  Span span(const Node& node) const { return cover(first(node).span, token(node.stop).span); }
  Span span(ExprId id) const { return ast_[id].span; }
  static Span cover(Span from, Span to) { return {from.file, from.begin, to.end}; }

  ExprId add(Expr::Form form, Span span) { return ast_.expressions.add({std::move(form), span}); }
  PatternId add(Pattern pattern) { return ast_.patterns.add(std::move(pattern)); }

  const Tokens& tokens_;
  Ast& ast_;
};

}  // namespace lolac::syntax
