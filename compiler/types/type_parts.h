#pragma once

#include <span>
#include <vector>

#include "support/type.h"

namespace lolac::types {

// The types themselves and all their arguments at any depth, each once.
std::vector<TypeId> parts_of(const TypeTable& types, std::span<const TypeId> roots);

// Whether the type has more than kLargestType parts when written out in full.
bool is_too_large(const TypeTable& types, TypeId type);

// Whether a value of the type can hold values of more than kLargestType distinct types.
bool holds_too_many_types(TypeTable& types, TypeId type);

TypeId curried(TypeTable& types, std::span<const TypeId> parameters, TypeId result);

}  // namespace lolac::types
