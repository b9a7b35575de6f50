#include "syntax/fixity.h"

#include <algorithm>
#include <vector>

namespace lolac::syntax {

bool is_operator(std::string_view name) { return name.find_first_of("!#$%&*+./:<=>?@\\^|~-") == 0; }

Fixity fixity_of(std::string_view name) {
  using enum Associativity;
  struct Level {
    Fixity fixity;
    std::vector<std::string_view> names;
  };
  static const std::vector<Level> levels = {
      {{Right, 9}, {"."}},
      {{Right, 8}, {"^", "^^", "**"}},
      {{Left, 8}, {"shiftL", "shiftR"}},
      {{Left, 7}, {"*", "/", "div", "mod", "quot", "rem", "intdiv", ".&."}},
      {{Left, 6}, {"+", "-", "xor"}},
      {{Right, 6}, {"<>"}},
      {{Right, 5}, {":", "++"}},
      {{Left, 5}, {"\\\\", ".|."}},
      {{None, 4}, {"==", "/=", "===", "/==", "!=", "<", "<=", ">", ">=", "elem", "notElem"}},
      {{Left, 4}, {"<$>", "<$", "$>", "<*>", "<*", "*>"}},
      {{Right, 3}, {"&&"}},
      {{Left, 3}, {"<|>"}},
      {{Right, 2}, {"||"}},
      {{Right, 1}, {"implies", "=<<", ">=>", "<=<"}},
      {{Left, 1}, {">>=", ">>", "&", "<&>"}},
      {{Left, 0}, {"over", "mover", "updating", "when", "withInit", "withTrace", "on"}},
      {{Right, kLoosestPrecedence}, {"$", "$!", "seq"}},
  };
  for (const auto& [fixity, names] : levels) {
    if (std::ranges::find(names, name) != names.end()) return fixity;
  }
  return {Left, 9};
}

}  // namespace lolac::syntax
