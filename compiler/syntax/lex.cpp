#include "syntax/lex.h"

#include <unordered_set>

#include "LolaLexer.h"
#include "core/utf8.h"

namespace lolac::syntax {
namespace {

constexpr uint32_t kTabWidth = 8;

// Follows the lexer, which counts code points, to find byte offsets and columns.
class Cursor {
 public:
  explicit Cursor(std::string_view text) : text_(text) {}

  void advance_to(size_t code_point) {
    for (; code_point_ < code_point && offset_ < text_.size(); ++code_point_) {
      const char byte = text_[offset_++];
      while (offset_ < text_.size() && lola::utf8::is_continuation(text_[offset_])) ++offset_;
      column_ += byte == '\t' ? kTabWidth - (column_ - 1) % kTabWidth : 1;
      if (byte == '\n') {
        column_ = 1;
        ++line_;
      }
    }
  }

  uint32_t offset() const { return offset_; }
  uint32_t line() const { return line_; }
  uint32_t column() const { return column_; }

 private:
  std::string_view text_;
  size_t code_point_ = 0;
  uint32_t offset_ = 0;
  uint32_t line_ = 1;
  uint32_t column_ = 1;
};

// `'x'` is the name `x'` with a lifting mark if the file has such a name.
void reread_lifted_primes(Tokens& tokens) {
  std::unordered_set<std::string_view> primed;
  for (const Token& token : tokens) {
    if (token.is(TokenKind::Name) && token.text.ends_with('\'')) primed.insert(token.text);
  }
  for (Token& token : tokens) {
    if (token.is(TokenKind::Character) && primed.contains(token.text.substr(1))) {
      token.kind = TokenKind::Name;
      token.text.remove_prefix(1);
      ++token.span.begin;
    }
  }
}

// For layout, the token after a mark stands where the mark stood.
void drop_lifting_marks(Tokens& tokens) {
  for (size_t i = 1; i < tokens.size(); ++i) {
    if (tokens[i - 1].is(TokenKind::LiftingMark) && !tokens[i].starts_line) {
      tokens[i].column = tokens[i - 1].column;
      tokens[i].starts_line = tokens[i - 1].starts_line;
    }
  }
  std::erase_if(tokens, [](const Token& token) { return token.is(TokenKind::LiftingMark); });
}

}  // namespace

Tokens lex(std::string_view text, FileId file) {
  antlr4::ANTLRInputStream input(text.data(), text.size());
  grammar::LolaLexer lexer(&input);
  lexer.removeErrorListeners();

  Tokens tokens;
  Token last_comment{};
  Cursor cursor(text);
  uint32_t previous_line = 0;
  for (auto next = lexer.nextToken(); next->getType() != antlr4::Token::EOF;
       next = lexer.nextToken()) {
    cursor.advance_to(next->getStartIndex());
    Token token{.kind = static_cast<TokenKind>(next->getType()),
                .span = {file, cursor.offset()},
                .column = cursor.column(),
                .starts_line = cursor.line() != previous_line};
    cursor.advance_to(next->getStopIndex() + 1);
    token.span.end = cursor.offset();
    token.text = text.substr(token.span.begin, token.span.end - token.span.begin);
    if (token.is(TokenKind::CommentStart)) {
      last_comment = token;
    } else {
      tokens.push_back(token);
      previous_line = cursor.line();
    }
  }
  if (!lexer.modeStack.empty()) tokens.push_back(last_comment);
  reread_lifted_primes(tokens);
  drop_lifting_marks(tokens);
  return tokens;
}

}  // namespace lolac::syntax
