#pragma once

#include <map>
#include <string>
#include <vector>

#include "types/program.h"

namespace lolac::types {

// The parameters and local definitions that are in scope.
class Locals {
 public:
  struct Local {
    typed::BindingId binding;
    Span span;
    size_t depth;  // how many definitions enclose it
    size_t scope;
  };

  // What is added while this lives goes away with it.
  class Scope {
   public:
    explicit Scope(Locals& locals) : locals_(locals) { locals_.scopes_.emplace_back(); }
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope() {
      for (std::vector<Local>* shadows : locals_.scopes_.back()) shadows->pop_back();
      locals_.scopes_.pop_back();
    }

   private:
    Locals& locals_;
  };

  // Gives the place of the name's earlier declaration if this scope already has one.
  std::optional<Span> add(const std::string& name, typed::BindingId binding, Span span,
                          size_t depth) {
    std::vector<Local>& shadows = by_name_[name];
    if (!shadows.empty() && shadows.back().scope == scopes_.size()) return shadows.back().span;
    shadows.push_back({binding, span, depth, scopes_.size()});
    scopes_.back().push_back(&shadows);
    return std::nullopt;
  }

  const Local* find(const std::string& name) const {
    const auto found = by_name_.find(name);
    return found == by_name_.end() || found->second.empty() ? nullptr : &found->second.back();
  }

  std::vector<std::string> names() const {
    std::vector<std::string> visible;
    for (const auto& [name, shadows] : by_name_) {
      if (!shadows.empty()) visible.push_back(name);
    }
    return visible;
  }

 private:
  std::map<std::string, std::vector<Local>> by_name_;  // innermost last
  std::vector<std::vector<std::vector<Local>*>> scopes_;
};

}  // namespace lolac::types
