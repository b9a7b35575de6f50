#include "support/diagnostics.h"

#include <algorithm>
#include <array>
#include <ostream>
#include <set>

#include "core/utf8.h"

namespace lolac {
namespace {

struct Entry {
  Severity severity;
  std::string_view code;
  std::string_view message;
};

constexpr std::array kCatalogue = {
#define DIAGNOSTIC(name, severity, code, message) Entry{Severity::severity, code, message},
#include "support/diagnostics/all.def"
#undef DIAGNOSTIC
};

const Entry& entry_of(Problem problem) { return kCatalogue[static_cast<size_t>(problem)]; }

constexpr size_t kMostPrinted = 50;
constexpr size_t kExcerptReach = 100;  // bytes of a long line shown on each side of the caret

// ANSI graphic renditions.
constexpr std::string_view kBold = "1";
constexpr std::string_view kRed = "1;31";
constexpr std::string_view kGreen = "1;32";
constexpr std::string_view kMagenta = "1;35";
constexpr std::string_view kCyan = "1;36";

// The part of a source line that is shown, split where the caret goes.
struct Excerpt {
  std::string before;
  std::string after;
};

// Keeps columns aligned, and control characters away from the terminal.
std::string printable(std::string_view text) {
  std::string result(text);
  std::replace_if(
      result.begin(), result.end(), [](unsigned char byte) { return byte < ' ' || byte == 0x7F; },
      ' ');
  while (const auto invalid = lola::utf8::find_invalid(result)) result[*invalid] = '?';
  return result;
}

Excerpt excerpt_at(std::string_view text, size_t caret) {
  const size_t line_begin = text.substr(0, caret).rfind('\n') + 1;
  const size_t line_end = std::min(text.find_first_of("\r\n", caret), text.size());
  size_t begin = caret - std::min(caret - line_begin, kExcerptReach);
  size_t end = std::min(line_end, caret + kExcerptReach);
  while (begin > line_begin && lola::utf8::is_continuation(text[begin])) --begin;
  while (end < line_end && lola::utf8::is_continuation(text[end])) ++end;
  return {(begin > line_begin ? "..." : "") + printable(text.substr(begin, caret - begin)),
          printable(text.substr(caret, end - caret)) + (end < line_end ? "..." : "")};
}

class Printer {
 public:
  Printer(const Sources& sources, std::ostream& out, bool colour)
      : sources_(sources), out_(out), colour_(colour) {}

  void print(const Diagnostic& diagnostic) {
    const Entry& entry = entry_of(diagnostic.problem);
    const std::string label =
        entry.severity == Severity::Error ? paint(kRed, "error:") : paint(kMagenta, "warning:");
    out_ << paint(kBold, diagnostic.span ? sources_.place(*diagnostic.span) + ":" : "lolac:") << ' '
         << label << ' ' << paint(kBold, diagnostic.message) << " [" << entry.code << "]\n";
    if (diagnostic.span) print_excerpt(*diagnostic.span);
    for (const Diagnostic::Note& note : diagnostic.notes) print_note(note);
    if (!diagnostic.fix.empty()) {
      out_ << "  " << paint(kGreen, "help:") << ' ' << diagnostic.fix << '\n';
    }
  }

 private:
  void print_note(const Diagnostic::Note& note) {
    out_ << (note.span ? paint(kBold, sources_.place(*note.span) + ":") : " ") << ' '
         << paint(kCyan, "note:") << ' ' << note.text << '\n';
    if (note.span) print_excerpt(*note.span);
  }

  void print_excerpt(Span span) {
    const auto [before, after] = excerpt_at(sources_[span.file].text, span.begin);
    const size_t width =
        lola::utf8::length(std::string_view(after).substr(0, span.end - span.begin));
    const std::string marker = "^" + std::string(std::max<size_t>(width, 1) - 1, '~');
    out_ << fmt::format("{:>5} | {}{}\n", sources_.position(span).line, before, after)
         << fmt::format("{:>5} | {}{}\n", "", std::string(lola::utf8::length(before), ' '),
                        paint(kGreen, marker));
  }

  std::string paint(std::string_view rendition, std::string_view text) const {
    return colour_ ? fmt::format("\033[{}m{}\033[0m", rendition, text) : std::string(text);
  }

  const Sources& sources_;
  std::ostream& out_;
  bool colour_;
};

bool is_error(const Diagnostic& diagnostic) {
  return entry_of(diagnostic.problem).severity == Severity::Error;
}

// Each problem once per place, in the order of the source; those with no place come last.
std::vector<const Diagnostic*> in_reading_order(const std::deque<Diagnostic>& found) {
  std::set<std::pair<Problem, Span>> seen;
  std::vector<const Diagnostic*> distinct;
  for (const Diagnostic& diagnostic : found) {
    if (!diagnostic.span || seen.emplace(diagnostic.problem, *diagnostic.span).second) {
      distinct.push_back(&diagnostic);
    }
  }
  std::stable_sort(distinct.begin(), distinct.end(), [](const Diagnostic* a, const Diagnostic* b) {
    return a->span && (!b->span || *a->span < *b->span);
  });
  return distinct;
}

}  // namespace

std::string_view message_template(Problem problem) { return entry_of(problem).message; }

bool Diagnostics::has_errors() const { return std::any_of(found_.begin(), found_.end(), is_error); }

void Diagnostics::print(const Sources& sources, std::ostream& out, bool colour) const {
  std::vector<const Diagnostic*> shown = in_reading_order(found_);
  const size_t total = shown.size();
  if (total > kMostPrinted) {
    std::stable_partition(shown.begin(), shown.end(),
                          [](const Diagnostic* diagnostic) { return is_error(*diagnostic); });
    shown.resize(kMostPrinted);
  }
  Printer printer(sources, out, colour);
  for (const Diagnostic* diagnostic : shown) printer.print(*diagnostic);
  if (total > shown.size()) out << fmt::format("lolac: {} more not shown\n", total - shown.size());
}

}  // namespace lolac
