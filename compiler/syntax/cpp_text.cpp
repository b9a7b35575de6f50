#include "syntax/cpp_text.h"

#include <algorithm>

namespace lolac::syntax {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }

bool is_identifier(std::string_view word) {
  return !word.empty() && !is_digit(word[0]) && std::ranges::all_of(word, [](char c) {
    return is_digit(c) || c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
  });
}

bool is_qualified_name(std::string_view name) {
  if (name.starts_with("::")) name.remove_prefix(2);
  for (size_t end = 0; (end = name.find("::")) != name.npos; name.remove_prefix(end + 2)) {
    if (!is_identifier(name.substr(0, end))) return false;
  }
  return is_identifier(name);
}

}  // namespace

std::optional<Diagnostic> check_cpp_name(std::string_view name, Span span) {
  if (is_qualified_name(name)) return std::nullopt;
  return diagnose(Problem::BadCppName, span)
      .help("write a name such as \"geo::distance\"; anything more goes in a function of a header");
}

std::optional<Diagnostic> check_header_path(std::string_view path, Span span) {
  const bool is_plain = !path.empty() && std::ranges::none_of(path, [](unsigned char c) {
    return c < ' ' || c == 0x7F || std::string_view("\"\\<>").find(c) != std::string_view::npos;
  });
  if (is_plain) return std::nullopt;
  return diagnose(Problem::BadHeaderPath, span)
      .help("neither it nor its folder may hold \", \\, <, > or a control character");
}

}  // namespace lolac::syntax
