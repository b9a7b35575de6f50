#pragma once

// What JSON means as values of the language. Everything here throws Mismatch.

#include <string_view>

#include "formats/json_tokens.h"
#include "lola/shape.h"

namespace lola {

// Null if there is none. A key that occurs twice is an error: neither value has a better claim.
// So is one with bad text that may be this key.
const JsonToken* find_member(const JsonToken& object, std::string_view key);

// Follows an Input's path. The empty path leads to `root`.
const JsonToken* find_path(const JsonToken& root, std::string_view path);

void decode_json(const JsonToken& token, const Shape& shape, void* object);

// False if an input that may be absent is there, but ill typed.
bool decode_event(const JsonToken& root, Schema schema, void* event);

}  // namespace lola
