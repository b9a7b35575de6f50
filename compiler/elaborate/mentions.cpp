#include "elaborate/mentions.h"

#include <unordered_set>

#include "support/overloaded.h"

namespace lolac::elaborate {
namespace {

using namespace typed;

// The values of local bindings are left out: they are reached through the names that use them.
void add_subexpressions(const Expr& expr, std::vector<ExprId>& into) {
  const auto add = [&](const auto&... parts) {
    for (const std::optional<ExprId>& part : {std::optional<ExprId>(parts)...}) {
      if (part) into.push_back(*part);
    }
  };
  const auto add_all = [&](const std::vector<ExprId>& parts) {
    into.insert(into.end(), parts.begin(), parts.end());
  };
  std::visit(Overloaded{
                 [&](const Apply& apply) {
                   add(apply.function);
                   add_all(apply.arguments);
                 },
                 [&](const Lambda& lambda) { add(lambda.body); },
                 [&](const Let& let) { add(let.body); },
                 [&](const If& choice) { add(choice.condition, choice.then, choice.otherwise); },
                 [&](const Match& match) {
                   add_all(match.subjects);
                   for (const Match::Clause& clause : match.clauses) {
                     for (const auto& [guard, result] : clause.alternatives) add(guard, result);
                   }
                 },
                 [&](const ListLiteral& list) { add_all(list.elements); },
                 [&](const Offset& offset) { add(offset.target, offset.offset, offset.fallback); },
                 [&](const Slice& slice) { add(slice.target, slice.length); },
                 [&](const Over& over) {
                   add(over.stream, over.parameters, over.updating, over.when, over.past);
                 },
                 [&](const WithTrace& with) { add(with.spec, with.trace); },
                 [](const AnyOf<Literal, Variable, StreamName, SpecName, Primitive, ForeignName,
                                ConstructorName> auto&) {},
             },
             expr.form);
}

}  // namespace

bool mentions_itself(const Program& program, BindingId binding) {
  std::unordered_set<BindingId> followed;
  std::vector<ExprId> unvisited{*program.bindings[binding].value};
  while (!unvisited.empty()) {
    const Expr& expr = program.expressions[unvisited.back()];
    unvisited.pop_back();
    add_subexpressions(expr, unvisited);
    const auto* variable = std::get_if<Variable>(&expr.form);
    if (variable == nullptr) continue;
    if (variable->binding == binding) return true;
    const std::optional<ExprId>& value = program.bindings[variable->binding].value;
    if (value && followed.insert(variable->binding).second) unvisited.push_back(*value);
  }
  return false;
}

}  // namespace lolac::elaborate
