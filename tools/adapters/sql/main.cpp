#include <fmt/format.h>

#include <cstdio>
#include <stdexcept>
#include <string_view>

#include "lola/render.h"
#include "query.h"

namespace lola::sql {
namespace {

constexpr std::string_view kUsage = R"(usage: lola-sql URL QUERY [ARG...]

Prints the rows of QUERY as JSON Lines. The ARGs are bound to $1, $2, ...

URL is sqlite:PATH or postgresql://[USER[:PASSWORD]@][HOST][:PORT][/DATABASE][?OPTION=VALUE...]
)";

bool remove_prefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

void print_rows(std::string_view url, const Query& query) {
  if (url.starts_with("postgresql://") || url.starts_with("postgres://")) {
    return print_postgres_rows(std::string(url), query);
  }
  if (remove_prefix(url, "sqlite://") || remove_prefix(url, "sqlite:")) {
    return print_sqlite_rows(std::string(url), query);
  }
  throw std::runtime_error("the URL must start with sqlite: or postgresql://");
}

// Takes no flags but a lone --help: an argument that starts with a dash is data.
int run(std::span<const char* const> words) {
  if (words.size() == 1 && words[0] == std::string_view("--help")) {
    fmt::print("{}", kUsage);
    return 0;
  }
  if (words.size() < 2) {
    fmt::print(stderr, "{}", kUsage);
    return 2;
  }
  try {
    print_rows(words[0], {.text = words[1], .arguments = words.subspan(2)});
    return 0;
  } catch (const std::exception& error) {
    fmt::print(stderr, "lola-sql: {}\n", printable(error.what()));
    return 1;
  }
}

}  // namespace
}  // namespace lola::sql

int main(int argc, char** argv) { return lola::sql::run({argv + 1, argv + argc}); }
