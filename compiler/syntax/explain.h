#pragma once

#include <span>

#include "syntax/token.h"

// Puts what the lexer and the parser could not read into words.
namespace lolac::syntax {

// Throws SyntaxError for the first token that is wrong wherever it stands.
void reject_malformed(const Tokens& declaration);

// The parser stopped at `declaration[position]`, where it would have taken any of `expected`.
Diagnostic explain_unexpected(const Tokens& declaration, size_t position,
                              std::span<const TokenKind> expected);

}  // namespace lolac::syntax
