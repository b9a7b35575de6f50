#include "builtins/builtin.h"

#include <algorithm>

#include "builtins/sections.h"

namespace lolac {

std::vector<std::optional<size_t>> Builtin::parameters() const {
  std::string_view rest = type;
  if (const size_t context = rest.find("=> "); context != std::string_view::npos) {
    rest.remove_prefix(context + 3);
  }
  std::vector<std::optional<size_t>> found;
  std::optional<size_t> arity;
  for (int depth = 0; !rest.empty(); rest.remove_prefix(1)) {
    depth += static_cast<int>(rest[0] == '(') - static_cast<int>(rest[0] == ')');
    if (rest.starts_with("() ->") && depth > 1) {
      arity = 0;
      rest.remove_prefix(4);
      --depth;
    } else if (rest.starts_with("->") && depth > 0) {
      arity = arity.value_or(0) + 1;
    } else if (rest.starts_with("->")) {
      found.push_back(std::exchange(arity, std::nullopt));
    }
  }
  return found;
}

const std::vector<Builtin>& builtins() {
  static const std::vector<Builtin> kTable = [] {
    std::vector<Builtin> table;
    for (const auto section : {scalar_builtins(), sequence_builtins(), map_builtins(),
                               monitor_builtins(), format_builtins(), window_builtins()}) {
      table.insert(table.end(), section.begin(), section.end());
    }
    return table;
  }();
  return kTable;
}

const Builtin& builtin(Op op) { return *std::ranges::find(builtins(), op, &Builtin::op); }

}  // namespace lolac
