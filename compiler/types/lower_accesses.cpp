// Applications and accesses, which only names can tell apart in two cases:
//   once p [-1|False]   is   (once p)[-1|False]   because `once` is a stream of one parameter
//   sum [now]           is   sum applied to a list, if something is called `now`

#include "support/overloaded.h"
#include "types/lowering.h"

namespace lolac::types {

typed::ExprId Lowering::lower(const syntax::Apply& apply, Span span) {
  std::vector<syntax::ExprId> arguments = apply.arguments;
  std::vector<syntax::ExprId> outer_accesses;  // outermost first
  if (missing_stream_arguments(apply.function) == arguments.size()) {
    while (const syntax::Access* access = open_access(arguments.back())) {
      outer_accesses.push_back(std::exchange(arguments.back(), access->target));
    }
  }

  typed::Apply call{lower(apply.function)};
  for (const syntax::ExprId argument : arguments) append_argument(argument, call.arguments);
  ExprId result =
      add(std::move(call), outer_accesses.empty() ? span
                                                  : Span{span.file, ast_[apply.function].span.begin,
                                                         ast_[arguments.back()].span.end});
  for (auto id = outer_accesses.rbegin(); id != outer_accesses.rend(); ++id) {
    const Span whole{span.file, ast_[apply.function].span.begin, ast_[*id].span.end};
    result = apply_access(result, *open_access(*id), whole);
  }
  return result;
}

void Lowering::append_argument(syntax::ExprId argument, std::vector<ExprId>& arguments) {
  const syntax::Access* access = open_access(argument);
  const std::optional<ExprId> list = access != nullptr ? list_of_now(*access) : std::nullopt;
  arguments.push_back(lower(list ? access->target : argument));
  if (list) arguments.push_back(*list);
}

typed::ExprId Lowering::lower(const syntax::Access& access, Span span) {
  const ExprId target = lower(access.target);
  if (const std::optional<ExprId> list = list_of_now(access)) {
    return add(typed::Apply{target, {*list}}, span);
  }
  return apply_access(target, access, span);
}

typed::ExprId Lowering::apply_access(ExprId target, const syntax::Access& access, Span span) {
  return std::visit(
      Overloaded{[&](const syntax::Access::Now&) { return target; },
                 [&](const syntax::Access::Offset& offset) {
                   return add(typed::Offset{target, lower(offset.offset), lower(offset.fallback)},
                              span);
                 },
                 [&](const syntax::Access::Slice& slice) {
                   return add(typed::Slice{target, lower(slice.length)}, span);
                 }},
      access.form);
}

// If `function` is a parametric stream, perhaps with some arguments, how many more it takes.
std::optional<size_t> Lowering::missing_stream_arguments(syntax::ExprId function) const {
  if (const auto* partial = std::get_if<syntax::Apply>(&ast_[function].form)) {
    const std::optional<size_t> missing = missing_stream_arguments(partial->function);
    if (!missing || *missing < partial->arguments.size()) return std::nullopt;
    return *missing - partial->arguments.size();
  }
  const auto* variable = std::get_if<syntax::Variable>(&ast_[function].form);
  const auto meaning = variable != nullptr ? file_level_meaning(variable->name) : std::nullopt;
  const auto* stream = meaning ? std::get_if<StreamId>(&*meaning) : nullptr;
  if (stream == nullptr) return std::nullopt;
  return program_.streams[*stream].parameters.size();
}

// An access that no parentheses tie to its target.
const syntax::Access* Lowering::open_access(syntax::ExprId id) const {
  return ast_[id].is_parenthesised ? nullptr : std::get_if<syntax::Access>(&ast_[id].form);
}

std::optional<typed::ExprId> Lowering::list_of_now(const syntax::Access& access) {
  const auto* now = std::get_if<syntax::Access::Now>(&access.form);
  if (now == nullptr || !now->follows_space) return std::nullopt;
  if (find_local(now->word) == nullptr && !values_.is_visible(module_, now->word)) {
    return std::nullopt;
  }
  // A stream that needs no more arguments cannot be taking a list.
  if (missing_stream_arguments(access.target) == 0U) return std::nullopt;
  const Span span = now->word.span;
  return add(typed::ListLiteral{{lower(syntax::Variable{now->word}, span)}}, span);
}

}  // namespace lolac::types
