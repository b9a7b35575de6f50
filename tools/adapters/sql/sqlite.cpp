#include <fmt/format.h>
#include <sqlite3.h>

#include <algorithm>
#include <charconv>
#include <stdexcept>
#include <system_error>

#include "query.h"
#include "row_printer.h"

namespace lola::sql {
namespace {

using Database = Handle<sqlite3, sqlite3_close>;
using Statement = Handle<sqlite3_stmt, sqlite3_finalize>;

constexpr int kLockWaitMilliseconds = 10'000;
constexpr int kInstructionsPerFlush = 100'000;

[[noreturn]] void fail(sqlite3* database) { throw std::runtime_error(sqlite3_errmsg(database)); }

Database open_database(const std::string& path) {
  // Always a file: SQLite would take "", ":memory:" and "file:..." for something else.
  const std::string file = path.starts_with('/') ? path : "./" + path;
  sqlite3* opened = nullptr;
  const int status = sqlite3_open_v2(file.c_str(), &opened, SQLITE_OPEN_READONLY, nullptr);
  Database database(opened);
  if (status != SQLITE_OK) {
    const int cause = sqlite3_system_errno(opened);
    throw std::runtime_error(
        fmt::format("cannot open {}: {}", path,
                    cause != 0 ? std::generic_category().message(cause) : sqlite3_errmsg(opened)));
  }
  sqlite3_busy_timeout(opened, kLockWaitMilliseconds);
  const auto flush = [](void* /*state*/) {
    RowPrinter::flush();
    return 0;
  };
  sqlite3_progress_handler(opened, kInstructionsPerFlush, flush, nullptr);
  return database;
}

// Null if only blanks and comments are left.
Statement take_statement(sqlite3* database, const char*& text) {
  sqlite3_stmt* statement = nullptr;
  if (sqlite3_prepare_v2(database, text, -1, &statement, &text) != SQLITE_OK) fail(database);
  return Statement(statement);
}

// SQLite takes "$2" for a name and numbers names as it meets them. Here it is the second argument.
size_t argument_number(sqlite3_stmt* statement, int parameter) {
  const char* name = sqlite3_bind_parameter_name(statement, parameter);
  if (name == nullptr || *name != '$') return parameter;
  const std::string_view digits(name + 1);
  size_t number = 0;
  const char* end = std::from_chars(digits.begin(), digits.end(), number).ptr;
  if (end != digits.end()) return parameter;
  if (number == 0) throw std::runtime_error(fmt::format("there is no parameter {}", name));
  return number;
}

void bind_arguments(sqlite3_stmt* statement, std::span<const char* const> arguments) {
  size_t expected = 0;
  for (int parameter = 1; parameter <= sqlite3_bind_parameter_count(statement); ++parameter) {
    const size_t number = argument_number(statement, parameter);
    expected = std::max(expected, number);
    if (number > arguments.size()) continue;
    if (sqlite3_bind_text(statement, parameter, arguments[number - 1], -1, SQLITE_STATIC) != 0) {
      fail(sqlite3_db_handle(statement));
    }
  }
  if (expected != arguments.size()) {
    throw std::runtime_error(
        fmt::format("the query takes {} argument(s) but was given {}", expected, arguments.size()));
  }
}

// SQLite has no values of these types. A column gets one from its declaration, or from a name such
// as "ok [boolean]".
enum class Reading { Plain, Boolean, Json };

Reading reading_of(const std::string& type) {
  const auto is = [&](const char* name) { return sqlite3_stricmp(type.c_str(), name) == 0; };
  if (is("boolean") || is("bool")) return Reading::Boolean;
  return is("json") ? Reading::Json : Reading::Plain;
}

struct Column {
  std::string name;
  Reading reading;
};

Column describe_column(sqlite3_stmt* statement, int index) {
  const std::string name = sqlite3_column_name(statement, index);
  if (const size_t mark = name.rfind(" ["); mark != std::string::npos && name.ends_with(']')) {
    const Reading reading = reading_of(name.substr(mark + 2, name.size() - mark - 3));
    if (reading != Reading::Plain) return {name.substr(0, mark), reading};
  }
  const char* declared = sqlite3_column_decltype(statement, index);
  return {name, declared != nullptr ? reading_of(declared) : Reading::Plain};
}

void write_cell(RowPrinter& out, sqlite3_stmt* row, int index, Reading reading) {
  switch (sqlite3_column_type(row, index)) {
    case SQLITE_INTEGER: {
      const int64_t value = sqlite3_column_int64(row, index);
      return reading == Reading::Boolean ? out.boolean(value != 0) : out.integer(value);
    }
    case SQLITE_FLOAT:
      return out.real(sqlite3_column_double(row, index));
    case SQLITE_TEXT: {
      const auto* characters = reinterpret_cast<const char*>(sqlite3_column_text(row, index));
      const std::string_view text(characters, sqlite3_column_bytes(row, index));
      return reading == Reading::Json ? out.json(text) : out.text(text);
    }
    case SQLITE_BLOB: {
      const auto* bytes = static_cast<const unsigned char*>(sqlite3_column_blob(row, index));
      return out.bytes({bytes, static_cast<size_t>(sqlite3_column_bytes(row, index))});
    }
    default:
      return out.null();
  }
}

void print_rows(sqlite3_stmt* statement) {
  std::vector<std::string> names;
  std::vector<Reading> readings;
  for (int index = 0; index < sqlite3_column_count(statement); ++index) {
    Column column = describe_column(statement, index);
    names.push_back(std::move(column.name));
    readings.push_back(column.reading);
  }
  RowPrinter out(std::move(names));
  for (int status = 0; (status = sqlite3_step(statement)) != SQLITE_DONE;) {
    if (status != SQLITE_ROW) fail(sqlite3_db_handle(statement));
    out.print_row([&](int index) { write_cell(out, statement, index, readings[index]); });
  }
  RowPrinter::finish();
}

}  // namespace

void print_sqlite_rows(const std::string& path, const Query& query) {
  const Database database = open_database(path);
  const char* text = query.text;
  const Statement statement = take_statement(database.get(), text);
  if (!statement || take_statement(database.get(), text)) {
    throw std::runtime_error("the query must be exactly one statement");
  }
  bind_arguments(statement.get(), query.arguments);
  print_rows(statement.get());
}

}  // namespace lola::sql
