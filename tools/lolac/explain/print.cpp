#include "explain/print.h"

#include <fmt/format.h>

#include "explain/citations.h"

namespace lolac::explain {
namespace {

constexpr std::string_view kPlain = "";
constexpr std::string_view kBold = "1";
constexpr std::string_view kFaint = "2";
constexpr std::string_view kCyan = "36";

class Printer {
 public:
  Printer(const Explanation& explanation, std::ostream& out, bool has_colour)
      : explanation_(explanation), out_(out), has_colour_(has_colour) {}

  void print() {
    out_ << styled(explanation_.headline, kBold);
    if (!explanation_.place.empty()) out_ << styled("  [" + explanation_.place + "]", kFaint);
    out_ << '\n';
    print(explanation_.steps, "");
    const std::vector<const Citation*> lines = unquoted_citations(explanation_);
    if (!lines.empty()) out_ << '\n';
    for (const Citation* line : lines) out_ << quoted(*line) << '\n';
  }

 private:
  std::string styled(const std::string& text, std::string_view style) const {
    return has_colour_ && !style.empty() ? fmt::format("\x1b[{}m{}\x1b[0m", style, text) : text;
  }

  std::string quoted(const Citation& citation) const {
    return styled(citation.place + ":", kFaint) + " " + citation.text;
  }

  void print(const std::vector<Step>& steps, const std::string& margin) {
    for (const Step& step : steps) {
      const bool is_last = &step == &steps.back();
      out_ << styled(margin + (is_last ? "└─" : "├─"), kFaint) << line_of(step) << '\n';
      print(step.causes, margin + (is_last ? "   " : "│  "));
    }
  }

  std::string line_of(const Step& step) const {
    std::string line;
    const auto add = [&](const std::string& part, std::string_view style) {
      if (!part.empty()) line += " " + styled(part, style);
    };
    const Citation* citation = step.citation ? &explanation_.citations[*step.citation] : nullptr;
    if (step.quotes) {
      add(quoted(*citation), kPlain);
      if (!step.remark.empty()) add(" (" + step.remark + ")", kFaint);
      return line;
    }
    add(step.subject, kBold);
    add(step.verb, kPlain);
    add(step.value, kCyan);
    if (!step.remark.empty()) add(line.empty() ? step.remark : "(" + step.remark + ")", kPlain);
    if (!step.formula.empty()) add(" ← " + step.formula, kFaint);
    if (citation != nullptr) add(" [" + citation->place + "]", kFaint);
    return line;
  }

  const Explanation& explanation_;
  std::ostream& out_;
  bool has_colour_;
};

}  // namespace

void print(const Explanation& explanation, std::ostream& out, bool has_colour) {
  Printer(explanation, out, has_colour).print();
}

}  // namespace lolac::explain
