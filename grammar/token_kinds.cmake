# Turns ANTLR's token list into an enum, so that most of the syntax stage needs no ANTLR header.
# Usage: cmake -DTOKENS=LolaLexer.tokens -DHEADER=token_kind.h -P token_kinds.cmake
file(STRINGS ${TOKENS} kinds REGEX "^[A-Za-z]+=[0-9]+$")
list(JOIN kinds ",\n  " enumerators)
file(WRITE ${HEADER} "// Generated from LolaLexer.g4.
#pragma once

namespace lolac::syntax {

enum class TokenKind {
  End=-1,
  ${enumerators}
};

}  // namespace lolac::syntax
")
