#pragma once

#include <fmt/format.h>

#include <string>
#include <vector>

namespace lolac::codegen {

// Indented lines of C++.
class Lines {
 public:
  template <class... Holes>
  void add(fmt::format_string<Holes...> format, Holes&&... holes) {
    lines_.push_back({0, fmt::format(format, std::forward<Holes>(holes)...)});
  }

  void append(Lines more, size_t indent = 0) {
    for (Line& line : more.lines_) lines_.push_back({line.indent + indent, std::move(line.text)});
  }

  // `head {`, the body, and `}` with what follows it.
  void block(std::string_view head, Lines body, std::string_view tail = "") {
    if (body.empty()) return add("{} {{}}{}", head, tail);
    add("{} {{", head);
    append(std::move(body), 1);
    add("}}{}", tail);
  }

  // A blank line, unless there is one or nothing to set apart from.
  void gap() {
    if (!empty() && !lines_.back().text.empty()) add("");
  }

  bool empty() const { return lines_.empty(); }

  template <class Edit>
  void edit_each(Edit edit) {
    for (Line& line : lines_) edit(line.text);
  }

  std::string text() const {
    std::string all;
    for (const Line& line : lines_) {
      if (!line.text.empty()) all.append(2 * std::min(line.indent, kDeepestIndent), ' ');
      all += line.text + '\n';
    }
    return all;
  }

 private:
  static constexpr size_t kDeepestIndent = 40;

  struct Line {
    size_t indent;
    std::string text;
  };
  std::vector<Line> lines_;
};

}  // namespace lolac::codegen
