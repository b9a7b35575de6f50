#include "codegen/names.h"

#include <fmt/format.h>

#include "text/strings.h"

namespace lolac::codegen {
namespace {

constexpr size_t kLongestStem = 48;

bool is_alphanumeric(char c) {
  return lola::is_digit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}
bool is_printable(char c) { return c >= ' ' && c <= '~'; }

}  // namespace

std::string Namer::stem(std::string_view wish) {
  std::string base;
  bool is_after_gap = false;
  for (const char c : wish.substr(0, kLongestStem)) {
    if (is_alphanumeric(c) && is_after_gap && !base.empty()) base += '_';
    if (is_alphanumeric(c)) base += c;
    if (c == '\'') base += base.empty() ? "prime" : "_prime";
    is_after_gap = !is_alphanumeric(c);
  }
  // Some of Boost's macros do end in an underscore.
  if (base.empty() || lola::is_digit(base[0]) || base.starts_with("BOOST")) base.insert(0, "x");
  std::string unique = base;
  for (int number = 2; !taken_.insert(unique).second; ++number)
    unique = fmt::format("{}_{}", base, number);
  return unique;
}

std::string quote(std::string_view text) {
  std::string literal = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\' || (c == '?' && literal.back() == '?')) literal += '\\';
    literal += c == '\n'         ? "\\n"
               : is_printable(c) ? std::string(1, c)
                                 : fmt::format("\\{:03o}", static_cast<unsigned char>(c));
  }
  return literal + '"';
}

std::string quote_view(std::string_view text) {
  if (text.find('\0') == std::string_view::npos) return quote(text);
  return fmt::format("std::string_view({}, {})", quote(text), text.size());
}

std::string for_comment(std::string_view text) {
  std::string safe;
  for (const char c : text) safe += is_printable(c) && c != '\\' ? c : '.';
  return safe;
}

}  // namespace lolac::codegen
