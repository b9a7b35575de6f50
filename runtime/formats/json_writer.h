#pragma once

#include <string>
#include <string_view>

#include "core/text_builder.h"
#include "lola/shape.h"
#include "traces/numbers.h"

namespace lola {

void write_json_double(TextBuilder& out, double value);
void write_json_string(TextBuilder& out, std::string_view text);
void write_json(TextBuilder& out, const Shape& shape, const void* value);

void append_json(std::string& out, const Shape& shape, const void* value);

}  // namespace lola
