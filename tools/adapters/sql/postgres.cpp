#include <libpq-fe.h>

#include <stdexcept>

#include "postgres_values.h"
#include "query.h"
#include "row_printer.h"

namespace lola::sql {
namespace {

using Connection = Handle<PGconn, PQfinish>;
using Result = Handle<PGresult, PQclear>;

// Doubles exact, dates and bytes in one form, whatever the server's defaults.
constexpr const char* kPreamble =
    "BEGIN READ ONLY; SET LOCAL extra_float_digits = 3; SET LOCAL datestyle = ISO;"
    "SET LOCAL bytea_output = hex";

// libpq's messages run over several indented lines.
std::string on_one_line(std::string_view message) {
  std::string line;
  for (const char character : message) {
    const bool is_blank = character == ' ' || character == '\t' || character == '\n';
    if (!is_blank || !line.ends_with(' ')) line += is_blank ? ' ' : character;
  }
  if (line.ends_with(' ')) line.pop_back();
  return line;
}

[[noreturn]] void fail(const PGconn* connection) {
  throw std::runtime_error(on_one_line(PQerrorMessage(connection)));
}

// libpq quotes a URL that it cannot parse, and takes the pieces of a password with a bare '@' or
// '/' for a host or a port, which it also quotes. Neither kind of URL is let through.
void check_url(const std::string& url) {
  const size_t last_at = url.rfind('@');
  const bool has_stray_at =
      last_at != std::string::npos && url.find_first_of("@/?", url.find("//") + 2) != last_at;
  const Handle<PQconninfoOption, PQconninfoFree> options(PQconninfoParse(url.c_str(), nullptr));
  if (has_stray_at || !options) {
    throw std::runtime_error(
        "the URL is malformed; check its options, and percent-encode any @ / ? & % in its parts");
  }
}

Connection connect(const std::string& url) {
  check_url(url);
  const char* const keywords[] = {"dbname", "client_encoding", "fallback_application_name",
                                  nullptr};
  const char* const values[] = {url.c_str(), "UTF8", "lola-sql", nullptr};
  Connection connection(PQconnectdbParams(keywords, values, /*expand_dbname=*/1));
  if (PQstatus(connection.get()) != CONNECTION_OK) fail(connection.get());
  const Result begun(PQexec(connection.get(), kPreamble));
  if (PQresultStatus(begun.get()) != PGRES_COMMAND_OK) fail(connection.get());
  return connection;
}

void send_query(PGconn* connection, const Query& query) {
  const int sent =
      PQsendQueryParams(connection, query.text, static_cast<int>(query.arguments.size()), nullptr,
                        query.arguments.data(), nullptr, nullptr, 0);
  if (sent == 0 || PQsetSingleRowMode(connection) == 0) fail(connection);
}

// A result of one row, or of none at the end; null after that.
Result next_result(PGconn* connection) {
  if (PQisBusy(connection) != 0) RowPrinter::flush();
  Result result(PQgetResult(connection));
  if (result && *PQresultErrorMessage(result.get()) != '\0') fail(connection);
  const ExecStatusType status = PQresultStatus(result.get());
  if (status == PGRES_COPY_OUT || status == PGRES_COPY_IN || status == PGRES_COPY_BOTH) {
    throw std::runtime_error("COPY gives no names or types of columns; use a SELECT");
  }
  return result;
}

std::vector<std::string> column_names(const PGresult* result) {
  std::vector<std::string> names(PQnfields(result));
  for (int index = 0; std::string & name : names) name = PQfname(result, index++);
  return names;
}

void write_cell(RowPrinter& out, const PGresult* row, int index) {
  if (PQgetisnull(row, 0, index) != 0) return out.null();
  const std::string_view text(PQgetvalue(row, 0, index), PQgetlength(row, 0, index));
  write_postgres_value(out, PQftype(row, index), text);
}

}  // namespace

void print_postgres_rows(const std::string& url, const Query& query) {
  const Connection connection = connect(url);
  send_query(connection.get(), query);
  Result result = next_result(connection.get());
  RowPrinter out(column_names(result.get()));
  for (; result; result = next_result(connection.get())) {
    if (PQntuples(result.get()) == 0) continue;
    out.print_row([&](int index) { write_cell(out, result.get(), index); });
  }
  RowPrinter::finish();
}

}  // namespace lola::sql
