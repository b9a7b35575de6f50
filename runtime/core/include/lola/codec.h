#pragma once

// A compact binary form for values, exact to the bit.

#include <string>
#include <string_view>

#include "lola/shape.h"

namespace lola {

// The entries of a set or a map come in no particular order.
void encode(std::string& out, const Shape& shape, const void* value);

// Keys that are equal get equal bytes: all NaNs are one, and so are both zeros.
void encode_key(std::string& out, const Shape& shape, const void* value);

// Reads one value off the front of `bytes`. Throws a Fault if they are not one.
void decode(std::string_view& bytes, const Shape& shape, void* value);

// The fields of an event that `schema` names, with their `is_absent` marks.
void encode_event(std::string& out, Schema schema, const void* event);
void decode_event(std::string_view& bytes, Schema schema, void* event);

}  // namespace lola
