#pragma once

#include <string_view>

namespace lolac::syntax {

enum class Associativity { Left, Right, None };

struct Fixity {
  Associativity associativity;
  int precedence;  // Haskell's 1 to 9, then 0 for `over` and its kin, and -1 for `$`
};

constexpr int kLoosestPrecedence = -1;
constexpr int kNegationPrecedence = 6;

// Whether a name is made of symbols.
bool is_operator(std::string_view name);

// Of an operator, or of a name between backticks; without its qualifier.
Fixity fixity_of(std::string_view name);

}  // namespace lolac::syntax
