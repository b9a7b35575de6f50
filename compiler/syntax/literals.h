#pragma once

#include <string>

#include "syntax/ast.h"
#include "syntax/token.h"

namespace lolac::syntax {

// The value of an Integer or Decimal token. Throws SyntaxError if an Int cannot hold it.
Literal read_number(const Token& token, bool is_negated);

// The value of a String token. Throws SyntaxError for a bad escape.
std::string read_string(const Token& token);

}  // namespace lolac::syntax
