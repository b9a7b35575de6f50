#include "codegen/locals.h"

#include <algorithm>

namespace lolac::codegen {
namespace {

// Brackets the number of a use that is not decided yet. No literal holds it unescaped.
constexpr char kMark = '\x01';

bool are_exclusive(const Locals::Scope* a, const Locals::Scope* b) {
  while (a->depth > b->depth) a = a->parent;
  while (b->depth > a->depth) b = b->parent;
  while (a->parent != b->parent) a = a->parent, b = b->parent;
  return a != b && a->choice != nullptr && a->choice == b->choice;
}

}  // namespace

Locals::Entered::Entered(Locals& locals, const void* choice) : locals_(locals) {
  locals.current_ =
      &locals.scopes_.emplace_back(Scope{locals.current_, locals.current_->depth + 1, choice});
}

std::string Locals::use(Variable& variable, bool may_move) {
  for (const Scope* scope = current_; scope != variable.scope; scope = scope->parent) {
    variable.is_captured |= scope->choice == nullptr;
  }
  variable.uses.push_back(uses_.size());
  uses_.push_back({&variable, current_});
  return may_move ? fmt::format("{0}{1}{0}", kMark, uses_.size() - 1) : variable.name;
}

bool Locals::is_last(size_t use) const {
  const Variable& variable = *uses_[use].variable;
  return !variable.is_captured &&
         std::all_of(
             std::ranges::upper_bound(variable.uses, use), variable.uses.end(),
             [&](size_t later) { return are_exclusive(uses_[use].scope, uses_[later].scope); });
}

void Locals::resolve(Lines& lines) const {
  lines.edit_each([&](std::string& text) {
    for (size_t open = 0; (open = text.find(kMark, open)) != std::string::npos;) {
      const size_t close = text.find(kMark, open + 1);
      const size_t use = std::stoul(text.substr(open + 1, close - open - 1));
      const std::string& name = uses_[use].variable->name;
      text.replace(open, close + 1 - open,
                   is_last(use) ? fmt::format("std::move({})", name) : name);
    }
  });
}

}  // namespace lolac::codegen
