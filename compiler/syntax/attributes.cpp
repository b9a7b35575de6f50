#include "syntax/attributes.h"

#include <algorithm>

#include "support/spelling.h"
#include "syntax/token.h"

namespace lolac::syntax {
namespace {

[[noreturn]] void reject_attribute(const Name& name, std::string_view problem,
                                   std::string help = "") {
  fail(diagnose(Problem::BadAttribute, name.span, name.text, problem).help(std::move(help)));
}

template <class T>
bool is_literal_of(const Expr& expr) {
  const auto* literal = std::get_if<Literal>(&expr.form);
  return literal != nullptr && std::holds_alternative<T>(*literal);
}

}  // namespace

Attribute::Kind attribute_named(const Name& name) {
  const std::vector<std::string> names{"past", "future", "operand", "rebuild", "state", "version"};
  const auto found = std::ranges::find(names, name.text);
  if (found == names.end())
    reject_attribute(name, "is not an attribute", "write " + listed(names, "or"));
  return static_cast<Attribute::Kind>(found - names.begin());
}

void check_attributes(const std::vector<Attribute>& attributes, const Ast& ast) {
  using Kind = Attribute::Kind;
  const auto role_of = [](const Attribute& one) {
    return one.kind == Kind::Future ? Kind::Past : one.kind;
  };
  for (auto at = attributes.begin(); at != attributes.end(); ++at) {
    const auto& [kind, name, value] = *at;
    const auto earlier = std::ranges::find(attributes.begin(), at, role_of(*at), role_of);
    if (kind != Kind::Operand && earlier != at)
      reject_attribute(name, role_of(*at) == Kind::Past ? "would give the stream a second window"
                                                        : "is given twice");
    if (kind == Kind::Operand && std::ranges::count(attributes, Kind::Past, role_of) == 0)
      reject_attribute(name, "needs a window", "add '@past (NEAREST, FURTHEST)', or '@future'");
    if (kind == Kind::State && !is_literal_of<std::string>(ast[value]))
      reject_attribute(name, "takes a name in double quotes");
    if (kind == Kind::Version && !is_literal_of<int64_t>(ast[value]))
      reject_attribute(name, "takes a whole number");
  }
}

void reject_stray(const Attribute& attribute) {
  reject_attribute(attribute.name, "must stand right above a 'define' or an 'output'");
}

}  // namespace lolac::syntax
