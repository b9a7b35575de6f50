#pragma once

#include "syntax/token.h"

namespace lolac::syntax {

// The tokens of valid UTF-8 text, without spaces, comments and lifting marks. A comment that is
// never closed leaves its CommentStart as the last token.
Tokens lex(std::string_view text, FileId file);

}  // namespace lolac::syntax
