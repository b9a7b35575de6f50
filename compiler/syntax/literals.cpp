#include "syntax/literals.h"

#include <array>
#include <cctype>
#include <charconv>
#include <cstdlib>
#include <limits>

#include "core/utf8.h"

namespace lolac::syntax {
namespace {

int base_named(char letter) {
  switch (std::tolower(static_cast<unsigned char>(letter))) {
    case 'x':
      return 16;
    case 'o':
      return 8;
    case 'b':
      return 2;
    default:
      return 10;
  }
}

// Haskell's names for the characters 0 to 32. SOH comes before SO, which is its prefix.
constexpr std::array<std::string_view, 33> kControlNames = {
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS",  "HT",  "LF",
    "VT",  "FF",  "CR",  "SO",  "SI",  "DLE", "DC1", "DC2", "DC3", "DC4", "NAK",
    "SYN", "ETB", "CAN", "EM",  "SUB", "ESC", "FS",  "GS",  "RS",  "US",  "SP"};

class StringReader {
 public:
  explicit StringReader(const Token& token)
      : token_(token), rest_(token.text.substr(1, token.text.size() - 2)) {}

  std::string read() {
    std::string value;
    while (!rest_.empty()) {
      const uint32_t begin = offset();
      if (!skip("\\")) {
        value += take();
      } else if (std::isspace(static_cast<unsigned char>(rest_.front())) != 0) {
        rest_.remove_prefix(rest_.find('\\') + 1);  // a gap
      } else if (!skip("&")) {
        const std::optional<char32_t> code = escape();
        if (!code || !lola::utf8::is_scalar(*code)) reject(begin);
        lola::utf8::append(value, *code);
      }
    }
    return value;
  }

 private:
  std::optional<char32_t> escape() {
    constexpr std::string_view kLetters = "abfnrtv\\\"'";
    constexpr std::string_view kMeanings = "\a\b\f\n\r\t\v\\\"'";
    if (std::isdigit(static_cast<unsigned char>(rest_.front())) != 0) return number(10);
    for (size_t code = 0; code < kControlNames.size(); ++code) {
      if (skip(kControlNames[code])) return code;
    }
    if (skip("DEL")) return 0x7F;
    if (skip("u")) return utf16_escape();
    if (skip("x")) return number(16);
    if (skip("o")) return number(8);

    const char letter = take();
    if (letter == '^' && !rest_.empty() && rest_.front() >= '@' && rest_.front() <= '_') {
      return take() - '@';
    }
    const size_t known = kLetters.find(letter);
    if (known == std::string_view::npos) return std::nullopt;
    return kMeanings[known];
  }

  // Four hex digits, as in JSON, where two surrogates make one character.
  std::optional<char32_t> utf16_escape() {
    const std::optional<char32_t> high = number(16, 4);
    if (!high || (*high & 0xFC00) != 0xD800 || !skip("\\u")) return high;
    const std::optional<char32_t> low = number(16, 4);
    if (!low || (*low & 0xFC00) != 0xDC00) return std::nullopt;
    return 0x10000 + ((*high & 0x3FF) << 10) + (*low & 0x3FF);
  }

  std::optional<char32_t> number(int base, std::optional<size_t> width = std::nullopt) {
    const std::string_view digits = rest_.substr(0, width.value_or(rest_.size()));
    uint32_t value = 0;
    const auto [end, error] =
        std::from_chars(digits.data(), digits.data() + digits.size(), value, base);
    const size_t taken = end - digits.data();
    rest_.remove_prefix(taken);
    if (error != std::errc() || taken != width.value_or(taken)) return std::nullopt;
    return value;
  }

  [[noreturn]] void reject(uint32_t begin) {
    while (!rest_.empty() && lola::utf8::is_continuation(rest_.front())) take();
    fail(diagnose(Problem::BadEscape, Span{token_.span.file, begin, offset()},
                  token_.text.substr(begin - token_.span.begin, offset() - begin))
             .help(R"(a backslash is written \\, and any character as in \233 or \u00e9)"));
  }

  bool skip(std::string_view prefix) {
    if (!rest_.starts_with(prefix)) return false;
    rest_.remove_prefix(prefix.size());
    return true;
  }

  char take() {
    const char first = rest_.front();
    rest_.remove_prefix(1);
    return first;
  }

  uint32_t offset() const { return token_.span.end - 1 - rest_.size(); }

  const Token& token_;
  std::string_view rest_;
};

}  // namespace

Literal read_number(const Token& token, bool is_negated) {
  std::string digits(token.text);
  std::erase(digits, '_');
  if (token.is(TokenKind::Decimal)) {
    const double magnitude = std::strtod(digits.c_str(), nullptr);
    return is_negated ? -magnitude : magnitude;
  }

  const int base = digits.size() > 2 ? base_named(digits[1]) : 10;
  if (base != 10) digits.erase(0, 2);
  if (is_negated) digits.insert(0, "-");
  int64_t value = 0;
  if (std::from_chars(digits.data(), digits.data() + digits.size(), value, base).ec !=
      std::errc()) {
    fail(diagnose(Problem::IntegerTooLarge, token.span, std::numeric_limits<int64_t>::max())
             .help("for a Double, write it with a fraction or an exponent"));
  }
  return value;
}

std::string read_string(const Token& token) { return StringReader(token).read(); }

}  // namespace lolac::syntax
