// Pattern matching: tests that the compiler can make are made, and the rest become Ifs.

#include <algorithm>

#include "elaborate/evaluator.h"
#include "support/overloaded.h"

namespace lolac::elaborate {
namespace {

using typed::Pattern;

bool is_irrefutable_name(const Pattern& pattern) {
  const auto* bind = std::get_if<Pattern::Bind>(&pattern.form);
  return std::holds_alternative<Pattern::Wildcard>(pattern.form) ||
         (bind != nullptr && !bind->inner);
}

}  // namespace

Partial Evaluator::evaluate(const typed::Match& match, const typed::Expr& /*expr*/,
                            const Scope& scope) {
  std::vector<Thunk*> subjects;
  subjects.reserve(match.subjects.size());
  for (const typed::ExprId subject : match.subjects) subjects.push_back(delay(subject, scope));
  return match_from(0, match, subjects, scope);
}

Partial Evaluator::match_from(size_t first, const typed::Match& match,
                              std::span<Thunk* const> subjects, const Scope& scope) {
  if (first == match.clauses.size()) diverge(graph_.text(match.failure));
  const typed::Match::Clause& clause = match.clauses[first];

  const Scoped assumed(assumed_, assumed_);
  Scope inner = scope;
  NodeId matches = graph_.boolean(true);
  for (size_t i = 0; i < subjects.size() && !graph_.is_boolean(matches, false); ++i) {
    const Pattern& pattern = source_.patterns[clause.patterns[i]];
    if (is_irrefutable_name(pattern)) {
      const auto* name = std::get_if<Pattern::Bind>(&pattern.form);
      if (name != nullptr) inner = bind(inner, name->binding, subjects[i]);
      continue;
    }
    const Partial subject = force(subjects[i]);
    if (std::holds_alternative<const Choice*>(subject) &&
        !std::holds_alternative<Pattern::Bind>(pattern.form)) {
      std::vector<Thunk*> chosen(subjects.begin(), subjects.end());
      return for_each_choice(subject, [&](const Partial& one) {
        chosen[i] = ready(one);
        return match_from(first, match, chosen, scope);
      });
    }
    matches = graph_.both(matches, test(clause.patterns[i], subject, inner));
  }

  // Several guards may fall through to the later clauses, which are expanded once.
  std::optional<Outcome> later;
  const Work fall_through = [&] {
    if (!later) later = apart([&] { return match_from(first + 1, match, subjects, scope); });
    return adopt(*later);
  };
  const Work enter_clause = [&] {
    return choose_alternative(clause.alternatives, define(inner, clause.where), fall_through);
  };
  const bool is_last_resort = match.is_exhaustive && first + 1 == match.clauses.size() &&
                              !graph_.is_boolean(matches, false);
  return is_last_resort ? enter_clause() : branch(matches, enter_clause, fall_through);
}

Partial Evaluator::choose_alternative(std::span<const typed::Match::Alternative> alternatives,
                                      const Scope& scope, const Work& fall_through) {
  if (alternatives.empty()) return fall_through();
  const auto& [guard, result] = alternatives.front();
  return branch(
      guard ? boolean(evaluate(*guard, scope)) : graph_.boolean(true),
      [&, result = result] { return evaluate(result, scope); },
      [&] { return choose_alternative(alternatives.subspan(1), scope, fall_through); });
}

// Gives the condition under which the subject matches, and binds the pattern's names unless that
// is plainly False.
NodeId Evaluator::test(typed::PatternId id, const Partial& subject, Scope& scope) {
  const Pattern& pattern = source_.patterns[id];
  const TypeId type = resolve(pattern.type, scope);
  const Overloaded test_form{
      [&](const Pattern::Wildcard&) { return graph_.boolean(true); },
      [&](const Pattern::Bind& name) {
        scope = bind(scope, name.binding, ready(subject));
        return name.inner ? test(*name.inner, subject, scope) : graph_.boolean(true);
      },
      [&](const typed::Literal& value) {
        const NodeId node = reify(subject, type);
        if (const bool* truth = std::get_if<bool>(&value)) {
          return *truth ? node : graph_.call(Op::Not, type, {node});
        }
        return graph_.call(Op::Equal, types_.make(TypeKind::Bool), {node, literal(value, type)});
      },
      [&](const Pattern::Construct& construct) {
        NodeId matches = has_constructor(subject, construct.constructor);
        for (uint32_t i = 0; i < construct.fields.size() && !graph_.is_boolean(matches, false);
             ++i) {
          const Partial field = *project(subject, construct.constructor, i);
          matches = graph_.both(matches, test(construct.fields[i], field, scope));
        }
        return matches;
      },
      [&](const Pattern::List& list) { return test_list(list, subject, type, scope); },
  };
  return std::visit(test_form, pattern.form);
}

NodeId Evaluator::test_list(const Pattern::List& list, const Partial& subject, TypeId type,
                            Scope& scope) {
  const TypeId integer = types_.make(TypeKind::Int);
  const auto count = static_cast<Int>(list.elements.size());
  // The list may exist only where an enclosing pattern matches, and its parts only where the length
  // is right, so none of them obliges anything here.
  const NodeId length = std::get<NodeId>(
      *apart([&] { return call_on_lists(Op::Length, integer, {subject}, {type}); }).value);
  NodeId matches = graph_.call(list.tail ? Op::AtLeast : Op::Equal, types_.make(TypeKind::Bool),
                               {length, graph_.integer(count)});

  const auto test_part = [&](typed::PatternId pattern, const Work& part) {
    if (graph_.is_boolean(matches, false)) return;
    matches = graph_.both(matches, test(pattern, *apart(part).value, scope));
  };
  for (Int i = 0; i < count; ++i) {
    test_part(list.elements[i], [&] {
      return call_on_lists(Op::Element, types_[type].arguments[0], {subject, graph_.integer(i)},
                           {type, integer});
    });
  }
  if (list.tail) {
    test_part(*list.tail, [&] {
      return call_on_lists(Op::Drop, type, {graph_.integer(count), subject}, {integer, type});
    });
  }
  return matches;
}

NodeId Evaluator::has_constructor(const Partial& subject, uint32_t constructor) {
  if (const auto* const* structure = std::get_if<const Structure*>(&subject)) {
    return graph_.boolean((*structure)->constructor == constructor);
  }
  if (const auto* const* choice = std::get_if<const Choice*>(&subject)) {
    return graph_.choose((*choice)->condition, has_constructor((*choice)->then, constructor),
                         has_constructor((*choice)->otherwise, constructor));
  }
  const NodeId node = std::get<NodeId>(subject);
  if (types_.constructors(graph_.type_of(node)).size() == 1) return graph_.boolean(true);
  const std::optional<uint32_t> known = graph_.constructor_of(node);
  return known ? graph_.boolean(*known == constructor) : graph_.is(constructor, node);
}

// Nothing if the subject plainly has another constructor.
std::optional<Partial> Evaluator::project(const Partial& subject, uint32_t constructor,
                                          uint32_t position) {
  if (const auto* const* structure = std::get_if<const Structure*>(&subject)) {
    if ((*structure)->constructor != constructor) return std::nullopt;
    return (*structure)->fields[position];
  }
  if (const auto* const* choice = std::get_if<const Choice*>(&subject)) {
    const std::optional<Partial> then = project((*choice)->then, constructor, position);
    const std::optional<Partial> otherwise = project((*choice)->otherwise, constructor, position);
    if (!then || !otherwise) return then ? then : otherwise;
    return apart([&] { return merge((*choice)->condition, {{}, then}, {{}, otherwise}); }).value;
  }
  const NodeId node = std::get<NodeId>(subject);
  if (graph_[node].as<ir::Construct>() != nullptr) return graph_[node].operands[position];
  const NodeId field = graph_.field(constructor, position, node);
  if (graph_[field].as<ir::Field>() != nullptr &&
      types_.constructors(graph_.type_of(node)).size() > 1) {
    assumed_.push_back(field);
  }
  return field;
}

// For a node that is evaluated at other instants, where the patterns around it may not match.
NodeId Evaluator::without_assumptions(NodeId node) {
  return ir::Rewriter(graph_, [&](NodeId id, ir::Rewriter& rewriter) {
    const ir::Node& original = graph_[id];
    if (!graph_.facts(id).is_guarded) return id;
    const bool is_checked = original.as<ir::If>() != nullptr &&
                            graph_[original.operands[2]].calls(Op::Error) &&
                            graph_[original.operands[1]].as<ir::Field>() != nullptr;
    if (is_checked) return id;
    const NodeId rewritten = rewriter.descend(id);
    if (std::ranges::count(assumed_, id) == 0) return rewritten;
    const NodeId fault =
        graph_.call(Op::Error, original.type,
                    {graph_.text("a pattern does not match at this instant")}, place_.site);
    const NodeId matches =
        graph_.is(original.as<ir::Field>()->constructor, rewriter(original.operands[0]));
    return graph_.choose(matches, rewritten, fault);
  })(node);
}

}  // namespace lolac::elaborate
