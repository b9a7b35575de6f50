// The meanings of expressions and definitions as they are written.

#include <algorithm>
#include <filesystem>

#include "elaborate/meaning_digest.h"
#include "elaborate/meanings.h"
#include "support/dependency_order.h"
#include "support/overloaded.h"

namespace lolac::elaborate {

class Meanings::SourceDigest {
 public:
  // With `mentions`, the definitions that it meets are listed there, and not looked into.
  SourceDigest(Meanings& meanings, const Scope& scope, std::vector<Definition>* mentions = nullptr)
      : meanings_(meanings), source_(meanings.source_), scope_(scope), mentions_(mentions) {}

  Meaning of(typed::ExprId id) {
    const typed::Expr& expr = source_.expressions[id];
    const Meaning form = std::visit([&](const auto& written) { return of(written); }, expr.form);
    return std::holds_alternative<typed::Variable>(expr.form) && !is_global(expr)
               ? form
               : typed(form, expr);
  }

  Meaning of(const typed::Lambda& lambda) {
    std::vector<Meaning> laziness;
    laziness.reserve(lambda.parameters.size());
    for (const auto& [binding, is_lazy] : lambda.parameters)
      laziness.push_back(digest(bind(binding), is_lazy));
    return digest("lambda", laziness, of(lambda.body));
  }

  Meaning of_definition(typed::BindingId id) { return of(source_.bindings[id].value); }

  Meaning of_definition(typed::StreamId id) {
    const typed::Stream& stream = source_.streams[id];
    for (const typed::StreamParameter& parameter : stream.parameters) bind(parameter.binding);
    const bool is_named_field = stream.role == typed::Stream::Role::Input && !stream.body;
    return digest(stream.role == typed::Stream::Role::Input, is_named_field ? stream.name : "",
                  stream.parameters.size(), stream.version, of(stream.body));
  }

  Meaning of_definition(typed::SpecId id) {
    const typed::Spec& spec = source_.specs[id];
    std::vector<Meaning> parts;
    for (const typed::StreamId stream : spec.streams) {
      if (source_.streams[stream].role == typed::Stream::Role::Input)
        parts.push_back(mention(stream));
    }
    for (const Meaning part : each({spec.result->value, spec.result->when})) parts.push_back(part);
    return digest("innerspec", parts);
  }

 private:
  bool is_global(const typed::Expr& variable) const {
    return source_.bindings[std::get<typed::Variable>(variable.form).binding].is_global;
  }

  // The standard library's own types may be renamed.
  Meaning typed(Meaning form, const typed::Expr& expr) {
    const Names names = meanings_.is_standard(expr.span) ? Names::Ignored : Names::Counted;
    return digest(form, meanings_.of_type(expr.type, names));
  }

  Meaning bind(typed::BindingId id) { return bound_.try_emplace(id, bound_.size()).first->second; }

  Meaning mention(Definition definition) {
    if (const std::optional<Meaning> name = meanings_.of_standard_name(definition)) return *name;
    if (mentions_ == nullptr) return meanings_.of_definition(definition);
    mentions_->push_back(definition);
    return digest("mention");
  }

  Meaning of(const std::optional<typed::ExprId>& id) { return id ? of(*id) : 0; }

  // From left to right. C++ leaves the order open if they are the arguments of one call.
  template <class Part = std::optional<typed::ExprId>>
  std::vector<Meaning> each(const std::vector<Part>& parts) {
    std::vector<Meaning> all;
    all.reserve(parts.size());
    for (const Part& part : parts) all.push_back(of(part));
    return all;
  }

  std::vector<Meaning> define(const std::vector<typed::BindingId>& bindings) {
    for (const typed::BindingId id : bindings) bind(id);
    std::vector<Meaning> values;
    values.reserve(bindings.size());
    for (const typed::BindingId id : bindings) values.push_back(of_definition(id));
    return values;
  }

  Meaning of(const typed::Variable& variable) {
    const typed::BindingId id = variable.binding;
    if (const auto bound = bound_.find(id); bound != bound_.end())
      return digest("bound", bound->second);
    if (source_.bindings[id].is_global || meanings_.top_level_.contains(id)) return mention(id);
    for (const Frame* frame = scope_.frame; frame != nullptr; frame = frame->outer) {
      if (frame->binding != id) continue;
      if (frame->definition == nullptr) return meanings_.of_thunk(*frame->thunk);
      // A local function that mentions itself finds this entry.
      const auto [entry, is_new] = meanings_.locals_.try_emplace(frame, digest("itself"));
      if (is_new)
        entry->second = SourceDigest(meanings_, frame->definition->scope).of_definition(id);
      return entry->second;
    }
    for (const typed::Spec& spec : source_.specs) {
      const auto found = std::ranges::find(spec.parameters, id);
      if (found != spec.parameters.end())
        return digest("parameter", found - spec.parameters.begin());
    }
    throw std::logic_error("'" + source_.bindings[id].name + "' is not in scope");
  }

  static Meaning of(const typed::Literal& literal) {
    return std::visit(
        Overloaded{
            [](bool value) { return digest("truth", value); },
            [](int64_t value) { return digest("integer", value); },
            [](double value) { return digest("real", std::bit_cast<uint64_t>(value)); },
            [](const std::string& value) { return digest("text", value); },
        },
        literal);
  }

  Meaning of(const typed::StreamName& name) { return mention(name.stream); }
  Meaning of(const typed::SpecName& name) { return mention(name.spec); }
  // As a function of the standard library, so that either may become the other.
  static Meaning of(const typed::Primitive& primitive) {
    return digest("function", builtins()[primitive.index].name);
  }
  Meaning of(const typed::ForeignName& name) {
    return digest("foreign", source_.foreign.functions[name.function].target);
  }
  static Meaning of(const typed::ConstructorName& name) {
    return digest("constructor", name.constructor);
  }

  Meaning of(const typed::Apply& apply) {
    const Meaning function = of(apply.function);
    return digest("apply", function, each(apply.arguments));
  }
  Meaning of(const typed::Let& let) {
    const std::vector<Meaning> values = define(let.bindings);
    return digest("let", values, of(let.body));
  }
  Meaning of(const typed::If& choice) {
    return digest("if", each({choice.condition, choice.then, choice.otherwise}));
  }
  Meaning of(const typed::ListLiteral& list) { return digest("list", each(list.elements)); }
  Meaning of(const typed::Offset& access) {
    return digest("offset", each({access.target, access.offset, access.fallback}));
  }
  Meaning of(const typed::Slice& slice) {
    return digest("slice", each({slice.target, slice.length}));
  }
  Meaning of(const typed::WithTrace& with) {
    return digest("withTrace", each({with.spec, with.trace}));
  }
  Meaning of(const typed::Over& over) {
    return digest("over",
                  each({over.stream, over.parameters, over.updating, over.when, over.past}));
  }

  Meaning of(const typed::Match& match) {
    std::vector<std::vector<Meaning>> parts{each(match.subjects)};
    for (const typed::Match::Clause& clause : match.clauses) {
      parts.push_back(each(clause.patterns));
      parts.push_back(define(clause.where));
      for (const auto& [guard, result] : clause.alternatives)
        parts.push_back(each({guard, result}));
    }
    return digest("match", parts);
  }

  Meaning of(typed::PatternId id) {
    using Pattern = typed::Pattern;
    return std::visit(Overloaded{
                          [](const Pattern::Wildcard&) { return digest("_"); },
                          [&](const Pattern::Bind& name) {
                            bind(name.binding);
                            return digest("bind", name.inner ? of(*name.inner) : 0);
                          },
                          [](const typed::Literal& literal) { return of(literal); },
                          [&](const Pattern::Construct& construct) {
                            return digest("constructor", construct.constructor,
                                          each(construct.fields));
                          },
                          [&](const Pattern::List& list) {
                            const std::vector<Meaning> elements = each(list.elements);
                            return digest("list", elements, list.tail ? of(*list.tail) : 0);
                          },
                      },
                      source_.patterns[id].form);
  }

  Meanings& meanings_;
  const typed::Program& source_;
  Scope scope_;
  std::vector<Definition>* mentions_;
  std::map<typed::BindingId, Meaning> bound_;  // inside what is digested, by order of appearance
};

Meaning Meanings::of_source(typed::ExprId expr, const Scope& scope) {
  return SourceDigest(*this, scope).of(expr);
}

Meaning Meanings::of_callable(const Callable& function) {
  std::vector<Meaning> arguments;
  arguments.reserve(function.arguments.size());
  for (Thunk* argument : function.arguments) arguments.push_back(of_thunk(*argument));
  const Meaning callee = std::visit(
      Overloaded{
          [&](const Callable::Closure& closure) {
            return SourceDigest(*this, closure.scope).of(*closure.lambda);
          },
          [](const Callable::Primitive& primitive) {
            return digest("function", primitive.builtin->name);
          },
          [&](ForeignId id) { return digest("foreign", source_.foreign.functions[id].target); },
          [](const Callable::Constructor& constructor) {
            return digest("constructor", constructor.index);
          },
          [&](const Callable::Stream& stream) { return of_definition(stream.id); },
          [&](const Callable::Spec& spec) { return of_definition(spec.id); },
      },
      function.callee);
  return digest("apply", callee, arguments);
}

// Nothing for the user's own, and for what is private and has no @state: those are looked into.
std::optional<Meaning> Meanings::of_standard_name(Definition definition) const {
  if (const auto* id = std::get_if<typed::BindingId>(&definition)) {
    const typed::Binding& binding = source_.bindings[*id];
    if (is_standard(binding.span) && !binding.name.starts_with('_'))
      return digest("function", binding.name);
  }
  if (const auto* id = std::get_if<typed::StreamId>(&definition)) {
    const typed::Stream& stream = source_.streams[*id];
    if (!is_standard(stream.span) || (stream.name.starts_with('_') && !stream.state_name))
      return std::nullopt;
    return digest("operator", operator_name(stream), stream.version);
  }
  return std::nullopt;
}

std::string Meanings::operator_name(const typed::Stream& stream) const {
  const std::string library = std::filesystem::path(sources_[stream.span.file].path).stem();
  return library + "." + stream.state_name.value_or(stream.name);
}

Meaning Meanings::of_definition(Definition root) {
  if (const std::optional<Meaning> name = of_standard_name(root)) return *name;
  std::vector<Definition> fresh;
  std::map<Definition, std::vector<Definition>> mentions;
  for (std::vector<Definition> pending{root}; !pending.empty();) {
    const Definition next = pending.back();
    pending.pop_back();
    if (definitions_.contains(next)) continue;
    SourceDigest text(*this, {}, &mentions[fresh.emplace_back(next)]);
    definitions_[next] = std::visit([&](auto id) { return text.of_definition(id); }, next);
    pending.insert(pending.end(), mentions[next].begin(), mentions[next].end());
  }

  // Definitions that mention each other take in each other's digests, until that tells no more of
  // them apart.
  const auto mentioned_by = [&](Definition definition) { return mentions.at(definition); };
  for (const std::vector<Definition>& group : dependency_order(fresh, mentioned_by)) {
    std::set<Meaning> distinct;
    for (size_t before = SIZE_MAX; std::exchange(before, distinct.size()) != distinct.size();) {
      std::vector<Meaning> refined;
      for (const Definition member : group) {
        Meaning& all = refined.emplace_back(definitions_[member]);
        for (const Definition other : mentions[member]) all = digest(all, definitions_[other]);
      }
      for (size_t i = 0; i < group.size(); ++i) definitions_[group[i]] = refined[i];
      distinct = {refined.begin(), refined.end()};
    }
    const Meaning whole = digest(std::vector(distinct.begin(), distinct.end()));
    for (const Definition member : group)
      definitions_[member] = digest(definitions_[member], whole);
  }
  return definitions_[root];
}

}  // namespace lolac::elaborate
