#pragma once

#include <libpq-fe.h>

#include <string_view>

#include "row_printer.h"

namespace lola::sql {

// Writes a value that is not NULL, given in PostgreSQL's text form. An unknown type is a string.
void write_postgres_value(RowPrinter& out, Oid type, std::string_view text);

}  // namespace lola::sql
