#pragma once

#include <string_view>

#include "core/text_builder.h"
#include "lola/shape.h"

namespace lola {

// Writes text as one cell that a spreadsheet does not run, a terminal does not obey, and no one
// takes for an alert.
void write_csv_text(TextBuilder& out, std::string_view text);

// Writes nothing for Nothing, and a compound value as JSON.
void write_csv_cell(TextBuilder& out, const Shape& shape, const void* value);

}  // namespace lola
