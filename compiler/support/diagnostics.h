#pragma once

#include <fmt/format.h>

#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

#include "support/source.h"

namespace lolac {

enum class Severity { Warning, Error };

// The catalogue. Each entry reads DIAGNOSTIC(Name, Severity, "code", "message with {} holes").
enum class Problem {
#define DIAGNOSTIC(name, severity, code, message) name,
#include "support/diagnostics/all.def"
#undef DIAGNOSTIC
};

struct Diagnostic {
  struct Note {
    std::optional<Span> span;
    std::string text;
  };

  Problem problem;
  std::optional<Span> span;
  std::string message;
  std::vector<Note> notes;
  std::string fix;

  Diagnostic& note(std::optional<Span> where, std::string text) {
    notes.push_back({where, std::move(text)});
    return *this;
  }
  Diagnostic& help(std::string text) {
    fix = std::move(text);
    return *this;
  }
};

std::string_view message_template(Problem problem);

template <class... Holes>
Diagnostic diagnose(Problem problem, std::optional<Span> span, const Holes&... holes) {
  return {problem, span, fmt::format(fmt::runtime(message_template(problem)), holes...)};
}

// Collects what the stages find. The same problem at the same place is printed once.
class Diagnostics {
 public:
  Diagnostic& add(Diagnostic diagnostic) { return found_.emplace_back(std::move(diagnostic)); }

  template <class... Holes>
  Diagnostic& report(Problem problem, std::optional<Span> span, const Holes&... holes) {
    return add(diagnose(problem, span, holes...));
  }

  bool has_errors() const;
  size_t size() const { return found_.size(); }

  // `file:line:column: error: message [code]`, the source line, a caret, the notes and the fix.
  void print(const Sources& sources, std::ostream& out, bool colour) const;

 private:
  std::deque<Diagnostic> found_;
};

}  // namespace lolac
