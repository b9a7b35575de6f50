#pragma once

#include "syntax/ast.h"

namespace lolac::syntax {

// Each throws a SyntaxError if it finds a mistake.

Attribute::Kind attribute_named(const Name& name);

// Whether they have the right values, and go together.
void check_attributes(const std::vector<Attribute>& attributes, const Ast& ast);

[[noreturn]] void reject_stray(const Attribute& attribute);

}  // namespace lolac::syntax
