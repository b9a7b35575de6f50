#pragma once

#include "syntax/token.h"

namespace lolac::syntax {

// Cuts a file's tokens at each line that starts in column 1 and cannot continue the one above.
std::vector<Tokens> split_declarations(const Tokens& file);

// Makes the blocks of `let`, `where` and `of` explicit, and checks that brackets match.
//
//   let a = 1                let BlockStart a = 1 Semicolon
//       b = 2      becomes       b = 2 BlockEnd
//   in a + b                 in a + b
//
// Throws SyntaxError.
Tokens apply_layout(const Tokens& declaration);

}  // namespace lolac::syntax
