#include "syntax/keywords.h"

#include <algorithm>
#include <array>
#include <span>

#include "support/spelling.h"

namespace lolac::syntax {
namespace {

using enum TokenKind;

struct Keyword {
  std::string_view word;
  TokenKind kind;
};

constexpr std::array<Keyword, 18> kDeclarationKeywords = {{
    {"input", Input},
    {"output", Output},
    {"define", Define},
    {"trigger", Trigger},
    {"fun", Fun},
    {"const", Const},
    {"data", Data},
    {"newtype", Data},
    {"type", Alias},
    {"use", Use},
    {"library", Library},
    {"theory", Library},
    {"innerspec", Innerspec},
    {"return", Return},
    {"format", Format},
    {"spread", Spread},
    {"foreign", Foreign},
    {"partition", Partition},
}};

constexpr std::array<Keyword, 8> kUseKeywords = {{
    {"library", Library},
    {"theory", Library},
    {"innerspec", Innerspec},
    {"cpp", Cpp},
    {"haskell", Haskell},
    {"qualified", Qualified},
    {"as", As},
    {"hiding", Hiding},
}};

std::optional<TokenKind> keyword_in(std::span<const Keyword> table, const Token& token) {
  const auto found = std::ranges::find(table, token.text, &Keyword::word);
  return found == table.end() ? std::nullopt : std::optional(found->kind);
}

std::string advice_for_start(const Tokens& tokens) {
  const Token& first = tokens.front();
  if (first.is_word("import")) return "a library is loaded with 'use library NAME'";
  if (first.text.starts_with("infix")) return "fixities are built in; use parentheses";

  std::vector<std::string> words;
  words.reserve(kDeclarationKeywords.size());
  for (const Keyword& keyword : kDeclarationKeywords) words.emplace_back(keyword.word);
  if (std::string fix = did_you_mean(first.text, words); !fix.empty()) return fix;
  return "start with 'input', 'output', 'define', 'trigger', 'const', 'fun', 'data', 'type' or "
         "'use', or indent the line if it continues the one above";
}

void mark_use(Tokens& tokens) {
  for (Token& token : std::span(tokens).subspan(1)) {
    token.kind = keyword_in(kUseKeywords, token).value_or(token.kind);
    if (token.is(Library, Innerspec, LeftParen)) return;
  }
}

// Marks the first token outside brackets that is spelled `text` and comes after an operand.
void mark_divider(Tokens& tokens, std::string_view text, TokenKind kind) {
  int depth = 0;
  for (size_t i = 1; i < tokens.size(); ++i) {
    depth += tokens[i].depth_change();
    if (i > 1 && depth == 0 && tokens[i].text == text) {
      tokens[i].kind = kind;
      return;
    }
  }
}

void mark_partition(Tokens& tokens) {
  if (tokens.size() < 2 || !tokens[1].is_word("by")) return;
  tokens[1].kind = By;
  mark_divider(tokens, "until", Until);
}

bool is_run_of_angles(const Token& token) {
  return token.is(Operator) && token.text.find_first_not_of("<>=|") == std::string_view::npos;
}

// The lexer takes the `><` and the `>=` of `<Int a><Int b>= ...` for operators.
void append_split(const Token& run, Tokens& out) {
  for (uint32_t i = 0; i < run.text.size(); ++i) {
    constexpr std::array kKinds = {LeftAngle, RightAngle, Equals, Bar};
    out.push_back({kKinds[std::string_view("<>=|").find(run.text[i])],
                   {run.span.file, run.span.begin + i, run.span.begin + i + 1},
                   run.text.substr(i, 1),
                   run.column + i,
                   run.starts_line && i == 0});
  }
}

// `from` is the keyword only once the input has a type and a name, which may itself be `from`.
bool is_from_keyword(const Tokens& header, const Token& token, const Token* next) {
  return header.front().is(Input) && token.is_word("from") && header.size() > 2 &&
         header.back().is(Name, UpperName, RightAngle) &&
         (header.back().is(RightAngle) ||
          (next != nullptr && !is_run_of_angles(*next) && !next->is_word("from")));
}

void mark_header(Tokens& tokens) {
  Tokens marked{tokens.front()};
  auto next = tokens.begin() + 1;
  while (next != tokens.end() && !marked.back().is(Equals, Bar, From)) {
    Token token = *next++;
    if (is_from_keyword(marked, token, next == tokens.end() ? nullptr : &*next)) token.kind = From;
    if (is_run_of_angles(token)) {
      append_split(token, marked);
    } else {
      marked.push_back(token);
    }
  }
  marked.insert(marked.end(), next, tokens.end());
  tokens = std::move(marked);
}

void mark_forall(Tokens& tokens) {
  for (size_t i = 1; i + 1 < tokens.size(); ++i) {
    if (tokens[i].is_word("forall") && tokens[i - 1].is(HasType, Output, Define, Innerspec)) {
      tokens[i].kind = Forall;
    }
  }
}

// In `(-)` the minus is an operator like any other, and not a sign.
void mark_lone_minus(Tokens& tokens) {
  for (size_t i = 1; i + 1 < tokens.size(); ++i) {
    if (tokens[i - 1].is(LeftParen) && tokens[i].is(Minus) && tokens[i + 1].is(RightParen)) {
      tokens[i].kind = Operator;
    }
  }
}

}  // namespace

std::optional<TokenKind> declaration_keyword(const Token& token) {
  return keyword_in(kDeclarationKeywords, token);
}

void mark_keywords(Tokens& declaration) {
  Token& first = declaration.front();
  const bool is_signature = first.is(Name) && declaration.size() > 1 && declaration[1].is(HasType);
  if (!is_signature && !first.is(At)) {
    const std::optional<TokenKind> keyword = declaration_keyword(first);
    if (!keyword) {
      fail(diagnose(Problem::ExpectedDeclaration, first.span, first.text)
               .help(advice_for_start(declaration)));
    }
    first.kind = *keyword;
  }
  mark_forall(declaration);
  mark_lone_minus(declaration);

  if (first.is(Input, Output, Define, Innerspec)) {
    mark_header(declaration);
  } else if (first.is(Use)) {
    mark_use(declaration);
  } else if (first.is(Return)) {
    mark_divider(declaration, "when", When);
  } else if (first.is(Partition)) {
    mark_partition(declaration);
  } else if (first.is(Trigger)) {
    mark_divider(declaration, "=>", Alerts);
  } else if (first.is(Data)) {
    // Fields are always strict, so Haskell's mark for that says nothing.
    std::erase_if(declaration, [](const Token& token) { return token.text == "!"; });
  }
}

}  // namespace lolac::syntax
