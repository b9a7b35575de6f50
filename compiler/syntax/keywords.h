#pragma once

#include <optional>

#include "syntax/token.h"

namespace lolac::syntax {

// The keyword that this word is when it starts a declaration.
std::optional<TokenKind> declaration_keyword(const Token& token);

// Gives their own kinds to the tokens of a declaration that are special only where they stand:
// `input` at its start, `from` after an input's name, the angle brackets of a parameter. Anywhere
// else they stay names and operators. Throws SyntaxError.
void mark_keywords(Tokens& declaration);

}  // namespace lolac::syntax
