#include "syntax/parse.h"

#include "syntax/attributes.h"
#include "syntax/builder.h"
#include "syntax/explain.h"
#include "syntax/keywords.h"
#include "syntax/layout.h"
#include "syntax/lex.h"
#include "syntax/limits.h"

namespace lolac::syntax {
namespace {

// Turns ANTLR's first complaint into a SyntaxError, with no attempt at repair.
class StopAtFirstError : public antlr4::DefaultErrorStrategy {
 public:
  explicit StopAtFirstError(const Tokens& tokens) : tokens_(tokens) {}

  void sync(antlr4::Parser* /*parser*/) override {}
  antlr4::Token* recoverInline(antlr4::Parser* parser) override { stop(*parser); }
  void reportError(antlr4::Parser* parser, const antlr4::RecognitionException& /*error*/) override {
    stop(*parser);
  }

 private:
  [[noreturn]] void stop(antlr4::Parser& parser) const {
    std::vector<TokenKind> expected;
    for (const ssize_t type : parser.getExpectedTokens().toList()) {
      expected.push_back(static_cast<TokenKind>(type));
    }
    fail(explain_unexpected(tokens_, parser.getCurrentToken()->getTokenIndex(), expected));
  }

  const Tokens& tokens_;
};

// ANTLR needs only the kinds; a token's index leads back to the rest.
std::vector<std::unique_ptr<antlr4::Token>> kinds_of(const Tokens& tokens) {
  std::vector<std::unique_ptr<antlr4::Token>> kinds;
  kinds.reserve(tokens.size());
  for (const Token& token : tokens) {
    kinds.push_back(std::make_unique<antlr4::CommonToken>(static_cast<size_t>(token.kind)));
  }
  return kinds;
}

struct TokenFeed {
  explicit TokenFeed(const Tokens& tokens) : source(kinds_of(tokens)), stream(&source) {}

  antlr4::ListTokenSource source;
  antlr4::CommonTokenStream stream;
};

// The generated parser, held to the limit on nesting. It owns the parse tree that it returns.
class BoundedParser : private TokenFeed, public Grammar {
 public:
  explicit BoundedParser(const Tokens& tokens)
      : TokenFeed(tokens), Grammar(&stream), tokens_(tokens) {
    removeErrorListeners();
    setErrorHandler(std::make_shared<StopAtFirstError>(tokens));
  }

  void enterRule(antlr4::ParserRuleContext* context, size_t state, size_t rule) override {
    while (!open_.empty() && open_.back().context != context->parent) open_.pop_back();
    const bool nests = rule == RuleExpression || rule == RuleType || rule == RuleWhere;
    open_.push_back({context, (open_.empty() ? 0 : open_.back().depth) + (nests ? 1 : 0)});
    if (open_.back().depth > kDeepestNesting) {
      fail(diagnose(Problem::NestedTooDeeply, tokens_[stream.index()].span, kDeepestNesting)
               .help("give its parts names with 'define', 'const' or 'where'"));
    }
    Grammar::enterRule(context, state, rule);
  }

 private:
  struct OpenRule {
    const antlr4::tree::ParseTree* context;
    size_t depth;
  };

  const Tokens& tokens_;
  std::vector<OpenRule> open_;
};

// `attributes` are those that wait for their stream.
void parse_declaration(Tokens tokens, Ast& ast, File& file, std::vector<Attribute>& attributes) {
  if (tokens.size() > kMostDeclarationTokens) {
    fail(diagnose(Problem::DeclarationTooLong, tokens.front().span, kMostDeclarationTokens));
  }
  reject_malformed(tokens);
  mark_keywords(tokens);
  tokens = apply_layout(tokens);
  BoundedParser parser(tokens);
  Builder builder(tokens, ast);
  Grammar::DeclarationContext& node = *parser.declaration();
  if (node.attribute() != nullptr)
    return attributes.push_back(builder.attribute(*node.attribute()));
  builder.declare(node, file, std::exchange(attributes, {}));
}

}  // namespace

std::optional<File> parse_file(FileId source, const Sources& sources, Ast& ast,
                               Diagnostics& diagnostics) {
  File file{source};
  bool is_sound = true;
  std::vector<Attribute> attributes;
  const auto reporting = [&](const auto& work) {
    try {
      work();
    } catch (SyntaxError& error) {
      diagnostics.add(std::move(error.diagnostic));
      is_sound = false;
      attributes.clear();
    }
  };
  for (Tokens& declaration : split_declarations(lex(sources[source].text, source))) {
    reporting([&] { parse_declaration(std::move(declaration), ast, file, attributes); });
  }
  if (!attributes.empty()) reporting([&] { reject_stray(attributes.front()); });
  return is_sound ? std::optional(std::move(file)) : std::nullopt;
}

std::optional<Scheme> parse_signature(std::string_view text) {
  Tokens tokens = lex(text, {});
  tokens.push_back({TokenKind::End});
  try {
    Ast unused;
    BoundedParser parser(tokens);
    return Builder(tokens, unused).scheme(*parser.signature()->scheme());
  } catch (const SyntaxError&) {
    return std::nullopt;
  }
}

}  // namespace lolac::syntax
