#include "syntax/layout.h"

#include <span>
#include <utility>

#include "syntax/keywords.h"
#include "syntax/limits.h"

namespace lolac::syntax {
namespace {

using enum TokenKind;

bool is_infix(const Token& token) {
  return token.is(Operator, InfixName, Colon, Minus, Equals, Bar, Arrow, Yields, FatArrow,
                  LeftArrow, HasType, DotDot, Comma, Then, Else, Of, In);
}

bool needs_something_before(const Token& token) {
  return is_infix(token) || token.closes() || token.is(Where, Deriving, LeftBrace);
}

bool needs_something_after(const Token& token) { return is_infix(token) || token.is(If, Case); }

TokenKind opener_of(const Token& closer) {
  if (closer.is(RightParen)) return LeftParen;
  return closer.is(RightBracket) ? LeftBracket : LeftBrace;
}

// Whether `kind` comes outside brackets on the first line of `rest`, before anything opens a block.
bool line_has(std::span<const Token> rest, TokenKind kind) {
  int depth = 0;
  for (const Token& token : rest) {
    if ((token.starts_line && &token != &rest.front()) || token.is(Let, Where, Of)) break;
    depth += token.depth_change();
    if (depth == 0 && token.is(kind)) return true;
  }
  return false;
}

// Haskell closes a block wherever the parser would otherwise fail. Here a stack of the constructs
// that are open tells the same: `in`, `else` or `)` closes every block opened since its partner.
class Layout {
 public:
  Tokens apply(std::span<const Token> tokens) {
    for (size_t i = 0; i < tokens.size(); ++i) {
      const Token& token = tokens[i];
      if (const std::optional<TokenKind> keyword = std::exchange(awaits_block_, std::nullopt)) {
        open_block(*keyword, token);
        if (token.is(LeftBrace)) continue;
      } else if (token.starts_line && i > 0) {
        start_line(tokens.subspan(i));
      }
      take(token);
    }
    finish();
    return std::move(out_);
  }

 private:
  enum class Part { Patterns, Guards, GuardedResult, Result };  // of a block's current item

  struct Open {
    TokenKind kind;            // BlockStart, a bracket, Let, If, Case or Backslash
    size_t position;           // of its token in the output
    bool is_enclosed = false;  // by brackets, so that indentation does not matter
    bool has_branches = false;
    uint32_t column = 0;
    Part part = Part::Patterns;

    bool is_laid_out() const { return kind == BlockStart && !is_enclosed; }
  };

  void take(Token token) {
    if (token.closes()) return close_bracket(token);
    if (token.is(In)) close_through(Let);
    if (token.is(Of)) close_through(Case);
    if (token.is(Else)) close_through(If);
    if (token.is(Then)) close_above(If);
    if (token.is(Alerts, When)) close_down_to(bracket_depth());
    if (token.is(Comma)) end_element();
    if (token.is(Bar)) close_unguarded_branches();
    if (token.is(Arrow) && is_on_top(Backslash)) {
      open_.pop_back();
    } else if (is_on_top(BlockStart)) {
      advance_item(open_.back(), token);
    }

    if (token.opens() || token.is(Let, If, Case, Backslash)) {
      push({token.kind, out_.size(), token.opens()}, token);
    }
    if (token.is(Let, Where, Of)) awaits_block_ = token.kind;
    out_.push_back(token);
  }

  static void advance_item(Open& block, Token& token) {
    if (token.is(Arrow) && block.has_branches && block.part <= Part::Guards) token.kind = Yields;
    if (token.is(Bar)) block.part = Part::Guards;
    if (token.is(Equals, Yields)) {
      block.part = block.part == Part::Guards ? Part::GuardedResult : Part::Result;
    }
    if (token.is(Semicolon)) block.part = Part::Patterns;
  }

  void open_block(TokenKind keyword, const Token& first) {
    push({BlockStart, out_.size(), first.is(LeftBrace), keyword == Of, first.column}, first);
    if (first.is(LeftBrace)) {
      out_.push_back({BlockStart, first.span, first.text});
    } else {
      insert(BlockStart);
    }
  }

  // Compares the indentation of a line with that of the blocks around it.
  void start_line(std::span<const Token> line) {
    const Token& first = line.front();
    if (needs_something_after(out_.back()) || first.closes() || first.is(In, Of, Then, Else))
      return;

    for (auto at = block_below(open_.size()); at; at = block_below(*at)) {
      const Open& block = open_[*at];
      if (first.column > block.column) return;
      if (first.column == block.column && !(first.is(Where) && block.has_branches)) {
        const bool is_negative_pattern = first.is(Minus) && line_has(line, Arrow);
        if (!needs_something_before(first) || is_negative_pattern) start_item(*at);
        return;
      }
      // Bindings may be ragged as long as they stay to the right of the next block out.
      const std::optional<size_t> outer = block_below(*at);
      if (!block.has_branches && (!outer || first.column > open_[*outer].column)) {
        if (needs_something_before(first)) return;
        if (line_has(line, Equals)) return start_item(*at);
        if (!out_[block.position - 1].is(Let)) return;
      }
      close_down_to(*at);
    }
  }

  void start_item(size_t block) {
    close_down_to(block + 1);
    open_[block].part = Part::Patterns;
    insert(Semicolon);
  }

  // The innermost laid-out block under `depth`, unless a bracket comes first.
  std::optional<size_t> block_below(size_t depth) const {
    for (; depth > 0 && !open_[depth - 1].is_enclosed; --depth) {
      if (open_[depth - 1].is_laid_out()) return depth - 1;
    }
    return std::nullopt;
  }

  // The height of the stack up to its innermost bracket.
  size_t bracket_depth() const {
    size_t depth = open_.size();
    while (depth > 0 && !open_[depth - 1].is_enclosed) --depth;
    return depth;
  }

  // A bar cannot continue a branch that has no guard, as in `[case x of _ -> 1 | x <- xs]`.
  void close_unguarded_branches() {
    while (is_on_top(BlockStart) && open_.back().is_laid_out() && open_.back().has_branches &&
           open_.back().part == Part::Result) {
      close_down_to(open_.size() - 1);
    }
  }

  // A comma ends an element of the brackets around it, unless it is between guards.
  void end_element() {
    if (is_on_top(BlockStart) && open_.back().part == Part::Guards) return;
    const size_t depth = bracket_depth();
    for (size_t at = open_.size(); at-- > depth;) {
      const bool is_among_guards = at == 0 || open_[at - 1].part == Part::Guards;
      if (is_among_guards && mark_qualifier_let(open_[at])) return close_down_to(at);
    }
    if (depth > 0) close_element(depth);
  }

  // For a construct that ends with no `in`.
  bool mark_qualifier_let(const Open& open) {
    if (open.kind != Let || open.position == 0) return false;
    if (!out_[open.position - 1].is(Bar, Comma)) return false;
    out_[open.position].kind = QualifierLet;
    return true;
  }

  // In square brackets, a `let` that ends with no `in` qualifies a comprehension.
  void close_element(size_t depth) {
    if (depth < open_.size() && open_[depth - 1].kind == LeftBracket) {
      mark_qualifier_let(open_[depth]);
    }
    close_down_to(depth);
  }

  void close_bracket(Token closer) {
    const size_t depth = bracket_depth();
    if (depth == 0) fail(diagnose(Problem::UnmatchedBracket, closer.span, closer.text));
    const Token opener = out_[open_[depth - 1].position];
    if ((opener.is(BlockStart) ? LeftBrace : opener.kind) != opener_of(closer)) {
      fail(diagnose(Problem::MismatchedBracket, closer.span, closer.text, opener.text)
               .note(opener.span, "opened here"));
    }
    close_element(depth);
    open_.pop_back();
    if (opener.is(BlockStart)) closer.kind = BlockEnd;
    out_.push_back(closer);
  }

  // Does nothing if no `kind` is open within the brackets; the parser will then object.
  void close_above(TokenKind kind) {
    for (size_t depth = open_.size(); depth > 0 && !open_[depth - 1].is_enclosed; --depth) {
      if (open_[depth - 1].kind == kind) return close_down_to(depth);
    }
  }

  void close_through(TokenKind kind) {
    close_above(kind);
    if (is_on_top(kind)) open_.pop_back();
  }

  void close_down_to(size_t depth) {
    for (; open_.size() > depth; open_.pop_back()) {
      if (open_.back().kind == BlockStart) insert(BlockEnd);
    }
  }

  void finish() {
    if (awaits_block_) open_block(*awaits_block_, Token{End, out_.back().span});
    if (const size_t depth = bracket_depth(); depth > 0) {
      const Token& opener = out_[open_[depth - 1].position];
      fail(diagnose(Problem::UnclosedBracket, opener.span, opener.text));
    }
    close_down_to(0);
    insert(End);
  }

  void push(const Open& open, const Token& token) {
    if (open_.size() > 2 * kDeepestNesting) {  // a `let` takes two entries
      fail(diagnose(Problem::NestedTooDeeply, token.span, kDeepestNesting));
    }
    open_.push_back(open);
  }

  // An invisible token, placed just after the last visible one.
  void insert(TokenKind kind) {
    const Span last = out_.back().span;
    out_.push_back({kind, {last.file, last.end, last.end}});
  }

  bool is_on_top(TokenKind kind) const { return !open_.empty() && open_.back().kind == kind; }

  Tokens out_;
  std::vector<Open> open_;
  std::optional<TokenKind> awaits_block_;  // the keyword just taken, if it opens a block
};

}  // namespace

std::vector<Tokens> split_declarations(const Tokens& file) {
  std::vector<Tokens> declarations;
  int depth = 0;
  for (const Token& token : file) {
    const auto continues = [&] {
      if (declaration_keyword(token) || token.is(HaskellBlock)) return false;
      return depth > 0 || needs_something_before(token) ||
             needs_something_after(declarations.back().back());
    };
    if (declarations.empty() || (token.column == 1 && !continues())) {
      declarations.emplace_back();
      depth = 0;
    }
    depth += token.depth_change();
    declarations.back().push_back(token);
  }
  return declarations;
}

Tokens apply_layout(const Tokens& declaration) { return Layout().apply(declaration); }

}  // namespace lolac::syntax
