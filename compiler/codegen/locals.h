#pragma once

// The local variables of one C++ function, and which of their uses may move from them. Moving the
// last handle to a container is what lets it be updated in place.

#include <deque>

#include "codegen/lines.h"

namespace lolac::codegen {

class Locals {
 public:
  struct Scope {
    const Scope* parent;
    size_t depth;
    const void* choice;  // two branches with the same choice exclude each other; a lambda has none
  };

  struct Variable {
    std::string name;
    const Scope* scope;
    std::vector<size_t> uses;
    bool is_captured = false;
  };

  // Until the end of its life, variables are declared and used inside a branch or a lambda.
  class Entered {
   public:
    Entered(Locals& locals, const void* choice);
    Entered(const Entered&) = delete;
    ~Entered() { locals_.current_ = locals_.current_->parent; }

   private:
    Locals& locals_;
  };

  Locals() : current_(&scopes_.emplace_back()) {}

  std::string fresh_name(std::string_view kind) { return fmt::format("{}{}", kind, ++names_); }
  Variable* declare(std::string name) {
    return &variables_.emplace_back(Variable{std::move(name), current_});
  }

  // The text of a use. Uses must be made in the order in which they run.
  std::string use(Variable& variable, bool may_move);

  // Turns the uses that may move, and are the last on their path, into moves.
  void resolve(Lines& lines) const;

 private:
  struct Use {
    const Variable* variable;
    const Scope* scope;
  };

  bool is_last(size_t use) const;

  std::deque<Scope> scopes_;
  std::deque<Variable> variables_;
  std::vector<Use> uses_;
  const Scope* current_;
  size_t names_ = 0;
};

}  // namespace lolac::codegen
