#include "syntax/explain.h"

#include <algorithm>
#include <array>

#include "support/spelling.h"
#include "syntax/keywords.h"

namespace lolac::syntax {
namespace {

using enum TokenKind;

struct Wording {
  TokenKind kind;
  std::string_view text;
};

// How to ask for a token. Those left out are never the thing to suggest.
constexpr auto kRequests = std::to_array<Wording>({
    {Name, "a name"},
    {UpperName, "a capitalised name"},
    {Integer, "a number"},
    {Equals, "'='"},
    {Arrow, "'->'"},
    {Yields, "'->'"},
    {Alerts, "'=>'"},
    {HasType, "'::'"},
    {In, "'in'"},
    {Of, "'of'"},
    {Then, "'then'"},
    {Else, "'else'"},
    {RightParen, "')'"},
    {RightBracket, "']'"},
    {RightBrace, "'}'"},
    {RightAngle, "'>'"},
    {Operator, "'.'"},
    {Library, "'library'"},
    {Innerspec, "'innerspec'"},
    {Cpp, "'cpp'"},
    {By, "'by'"},
    {Haskell, "'haskell'"},
});

constexpr auto kForms = std::to_array<Wording>({
    {Input, "an input reads 'input TYPE name', as in 'input Double speed'"},
    {Output, "an output reads 'output TYPE name = EXPRESSION'"},
    {Define, "a stream reads 'define TYPE name = EXPRESSION'"},
    {At, "an attribute reads '@name EXPRESSION', on a line of its own above a stream"},
    {Trigger, "a trigger reads 'trigger CONDITION => MESSAGE'"},
    {Innerspec, "the first line of an innerspec reads 'innerspec TYPE name'"},
    {Data, "a data type reads 'data Name = First TYPE | Second { field :: TYPE }'"},
    {Alias, "an alias reads 'type Name = TYPE'"},
    {Use, "write 'use library Name', 'use innerspec name' or 'use cpp \"header.hpp\"'"},
    {Foreign, "a foreign function reads 'foreign name :: TYPE = \"cpp::name\"'"},
    {Partition, "write 'partition by KEY' or 'partition by KEY until CONDITION'"},
    {Format, "write 'format NAME', as in 'format JSON'"},
});

bool has(std::span<const TokenKind> kinds, TokenKind kind) {
  return std::ranges::find(kinds, kind) != kinds.end();
}

std::string describe_expected(std::span<const TokenKind> expected) {
  if (has(expected, If)) return "an expression";
  if (has(expected, String)) return has(expected, Name) ? "a pattern" : "a string";
  if (has(expected, LeftBracket)) return "a type";
  if (has(expected, Name)) return "a name";
  std::vector<std::string> requests;
  for (const auto& [kind, text] : kRequests) {
    if (has(expected, kind)) requests.emplace_back(text);
  }
  return listed(requests, "or");
}

std::string describe_found(const Token& token) {
  if (token.is(End)) return "the end of the declaration";
  if (token.is(String)) return "a string";
  if (token.text.empty()) return "the end of the line";
  return fmt::format("'{}'", token.text);
}

// The first token of the line that holds `position`.
size_t line_start(const Tokens& tokens, size_t position) {
  while (position > 0 && !tokens[position].starts_line) --position;
  return position;
}

bool is_before_body(const Tokens& tokens, size_t position) {
  return std::none_of(tokens.begin(), tokens.begin() + position,
                      [](const Token& token) { return token.is(Equals, Bar, From, Alerts); });
}

std::string advice(const Tokens& tokens, size_t position, std::span<const TokenKind> expected) {
  const Token& found = tokens[position];
  const size_t line = line_start(tokens, position);
  const bool is_cut_short = found.text.empty();
  if (line > 0 && !is_cut_short && declaration_keyword(tokens[line])) {
    return "a declaration starts in column 1";
  }
  if (has(expected, Else)) return "every 'if' needs an 'else'";
  if (found.is(LeftArrow)) return "to compare with a negative number, write '< -'";
  if (found.is(FatArrow)) return "implication is written `implies`";
  if (found.is(Equals) && !is_before_body(tokens, position) && !has(expected, Yields) &&
      !tokens.front().is(Data, Alias)) {
    const bool starts_binding =
        line > 0 && tokens[line].is(Name) && !tokens[line - 1].is(Semicolon, BlockStart, Equals);
    return starts_binding ? "line up the bindings of a block; to compare, write '=='"
                          : "to compare, write '=='";
  }
  if (found.is(Case, Deriving, Else, If, In, Let, Of, Then, Where) && !found.starts_line &&
      is_before_body(tokens, position) && !tokens.front().is(Trigger, Return)) {
    return fmt::format("'{}' is a reserved word", found.text);
  }
  if (found.is(Equals) && tokens.front().is(Trigger)) return "to compare, write '=='";
  const auto* form = std::ranges::find(kForms, tokens.front().kind, &Wording::kind);
  const bool is_in_frame =
      is_before_body(tokens, position) || tokens.front().is(Data, Alias, Foreign);
  return form != kForms.end() && is_in_frame ? std::string(form->text) : "";
}

// Characters that cannot be seen are named by their number.
std::string describe_stray(std::string_view character) {
  const auto byte = static_cast<unsigned char>(character.front());
  return byte < ' ' || byte == 0x7F ? fmt::format("U+{:04X}", byte)
                                    : fmt::format("'{}'", character);
}

}  // namespace

void reject_malformed(const Tokens& declaration) {
  for (const Token& token : declaration) {
    const Span opening{token.span.file, token.span.begin, token.span.begin + 1};
    switch (token.kind) {
      case Stray:
        fail(diagnose(Problem::StrayCharacter, token.span, describe_stray(token.text))
                 .help(token.text == "`" ? "an infix name is written like `div`" : ""));
      case UnclosedString:
        fail(diagnose(Problem::UnclosedString, opening)
                 .help("end it with '\"' on the same line; a line break is written \\n"));
      case CommentStart:
        fail(diagnose(Problem::UnclosedComment, token.span).help("end it with '-}'"));
      case Character:
        fail(diagnose(Problem::CharacterLiteral, token.span)
                 .help(fmt::format(
                     "use a String: \"{}\"",
                     token.text == "'\"'" ? "\\\"" : token.text.substr(1, token.text.size() - 2))));
      case HaskellBlock:
        fail(diagnose(Problem::HaskellBlock, token.span)
                 .help("write its definitions with 'fun', 'const' and 'data' instead"));
      default:
        break;
    }
  }
}

Diagnostic explain_unexpected(const Tokens& declaration, size_t position,
                              std::span<const TokenKind> expected) {
  // A block that layout closed is no news to the user: blame what made it close.
  while (declaration[position].is(BlockEnd) && declaration[position].text.empty() &&
         !declaration[position + 1].starts_line) {
    ++position;
  }
  const Token& found = declaration[position];
  const std::string wanted = describe_expected(expected);
  Diagnostic diagnostic =
      wanted.empty() ? diagnose(Problem::UnexpectedToken, found.span, describe_found(found))
                     : diagnose(Problem::ExpectedToken, found.span, wanted, describe_found(found));
  return diagnostic.help(advice(declaration, position, expected));
}

}  // namespace lolac::syntax
