#pragma once

#include <string_view>

#include "io/text_builder.h"
#include "lola/shape.h"

namespace lola {

void write_int(TextBuilder& out, Int value);
void write_json_double(TextBuilder& out, double value);
void write_json_string(TextBuilder& out, std::string_view text);
void write_json(TextBuilder& out, const Shape& shape, const void* value);

}  // namespace lola
