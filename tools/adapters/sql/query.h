#pragma once

#include <memory>
#include <span>
#include <string>
#include <type_traits>

namespace lola::sql {

struct Query {
  const char* text;
  std::span<const char* const> arguments;
};

// Each prints the query's rows to standard output as they come, and changes nothing in the
// database. A failure is a std::runtime_error whose message holds no password.
void print_sqlite_rows(const std::string& path, const Query& query);
void print_postgres_rows(const std::string& url, const Query& query);

// Owns an object of a C library.
template <class T, auto Release>
using Handle = std::unique_ptr<T, std::integral_constant<decltype(Release), Release>>;

}  // namespace lola::sql
