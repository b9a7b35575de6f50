#pragma once

#include <string_view>
#include <vector>

#include "support/diagnostics.h"
#include "token_kind.h"

namespace lolac::syntax {

struct Token {
  TokenKind kind;
  Span span;
  std::string_view text;  // empty for a token that layout made
  uint32_t column = 0;    // from 1, with a tab stop every 8
  bool starts_line = false;

  template <class... Kinds>
  bool is(Kinds... kinds) const {
    return ((kind == kinds) || ...);
  }
  bool is_word(std::string_view word) const { return kind == TokenKind::Name && text == word; }
  bool opens() const {
    return is(TokenKind::LeftParen, TokenKind::LeftBracket, TokenKind::LeftBrace);
  }
  bool closes() const {
    return is(TokenKind::RightParen, TokenKind::RightBracket, TokenKind::RightBrace);
  }
  int depth_change() const { return static_cast<int>(opens()) - static_cast<int>(closes()); }
};
using Tokens = std::vector<Token>;

// Abandons one declaration. Parsing resumes with the next.
struct SyntaxError {
  Diagnostic diagnostic;
};

[[noreturn]] inline void fail(Diagnostic diagnostic) { throw SyntaxError{std::move(diagnostic)}; }

}  // namespace lolac::syntax
