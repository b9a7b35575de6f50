#pragma once

#include <cstddef>

// Together these bound the time and the stack that any file can take.
namespace lolac::syntax {

constexpr size_t kMostFileBytes = size_t{4} << 20;
constexpr size_t kMostDeclarationTokens = 200'000;

// Each bracket, block, lambda, `if` and operator of a chain is one level.
constexpr size_t kDeepestNesting = 2'000;

}  // namespace lolac::syntax
