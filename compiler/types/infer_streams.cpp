// Accesses, `over` and nested specifications.

#include "support/spelling.h"
#include "types/inference.h"

namespace lolac::types {

TermId Inference::infer_accessed(ExprId target) {
  const TermId type = infer(target);
  const bool is_data = require_data(
      type, program_.expressions[target].span, {"the target of an access"},
      unifier_[type].kind == TypeKind::Function
          ? "give it its arguments; if the brackets hold a list, put them in parentheses"
          : "");
  return is_data ? type : unifier_.error();
}

void Inference::check(const typed::Offset& offset, const Goal& goal) {
  const TermId type = infer_accessed(offset.target);
  check(offset.offset, int_, {"an offset"});
  const std::string_view name = name_of(offset.target);
  check(offset.fallback, type, name.empty() ? Role{"a default"} : Role{"the default for", name});
  expect(goal, type);
}

void Inference::check(const typed::Slice& slice, const Goal& goal) {
  const TermId type = infer_accessed(slice.target);
  check(slice.length, int_, {"the length of a slice"});
  expect(goal, unifier_.make(TypeKind::List, {type}));
}

void Inference::check(const typed::Over& over, const Goal& goal) {
  const std::string_view word = over.is_maybe ? "mover" : "over";
  const Span stream_span = program_.expressions[over.stream].span;
  const TermId stream = infer(over.stream);
  auto split = split_function(stream);
  if (!split || unifier_[split->second].kind == TypeKind::Function) {
    diagnostics_.report(Problem::NotParametric, stream_span, word, describe(stream))
        .help(split ? "give it all its arguments but the last"
                    : "name a stream that has a parameter, and leave out that argument");
    split = split_function(unifier_.error());
  } else if (!require_data(split->first, stream_span, {"the parameter of", word}) ||
             !require_data(split->second, stream_span, {"the values of", word})) {
    split = split_function(unifier_.error());
  }

  const auto [key, value] = *split;
  const TermId keys = unifier_.make(TypeKind::Set, {key});
  check(over.parameters, over.is_maybe ? unifier_.maybe(key) : keys, {"the parameters of", word});
  if (over.updating) check(*over.updating, keys, {"the keys of", "updating"});
  if (over.when) check(*over.when, unifier_.function(key, bool_), {"the predicate of", "when"});
  if (over.past) check_past(*over.past, key);
  expect(goal, over.is_maybe ? unifier_.maybe(value) : unifier_.make(TypeKind::Map, {key, value}));
}

void Inference::check_past(ExprId past, TermId key) {
  const TermId found = infer(past);
  const bool takes_key = unifier_[found].kind == TypeKind::Function;
  expect(program_.expressions[past].span, takes_key ? unifier_.function(key, trace_) : trace_,
         found, {"the past given to", "withInit"});
}

void Inference::check(const typed::SpecName& name, const Goal& goal) {
  const typed::Spec& spec = program_.specs[name.spec];
  TermId type = unifier_.make(TypeKind::Spec, {spec_results_.at(name.spec)});
  for (auto id = spec.streams.rbegin(); id != spec.streams.rend(); ++id) {
    const typed::Stream& stream = program_.streams[*id];
    if (stream.role == typed::Stream::Role::Input && stream.parameters.empty()) {
      type = unifier_.function(unifier_.make(TypeKind::List, {stream_values_[id->index]}), type);
    }
  }
  for (auto id = spec.parameters.rbegin(); id != spec.parameters.rend(); ++id) {
    type = unifier_.function(scheme_of(*id).type, type);
  }
  expect(goal, type);
}

void Inference::check(const typed::WithTrace& run, const Goal& goal) {
  const size_t errors_before = diagnostics_.size();
  const bool is_known_wrong =
      unifier_.find(infer(run.spec)) == unifier_.error() || diagnostics_.size() > errors_before;
  check(run.trace, trace_, {"the trace given to", "withTrace"});

  const auto call = innerspec_call(run.spec);
  const typed::Spec* spec = call ? &program_.specs[call->first] : nullptr;
  if (spec != nullptr && call->second == std::ssize(spec->parameters)) {
    expect(goal, unifier_.make(TypeKind::Spec, {spec_results_.at(call->first)}));
    return;
  }
  expect(goal, unifier_.error());
  if (is_known_wrong) return;
  diagnostics_.report(Problem::NotAnInnerspec, program_.expressions[run.spec].span)
      .help(spec == nullptr
                ? ""
                : fmt::format("'{}' has {}, and the trace supplies its inputs", spec->name,
                              counted(spec->parameters.size(), "parameter")));
}

// The innerspec that an expression calls and with how many arguments, seen through definitions.
std::optional<std::pair<typed::SpecId, int>> Inference::innerspec_call(ExprId id) const {
  int arguments = 0;
  std::set<typed::BindingId> followed;
  while (true) {
    const auto& form = program_.expressions[id].form;
    if (const auto* name = std::get_if<typed::SpecName>(&form)) {
      return std::pair(name->spec, arguments);
    }
    if (const auto* apply = std::get_if<typed::Apply>(&form)) {
      arguments += std::ssize(apply->arguments);
      id = apply->function;
    } else if (const auto* lambda = std::get_if<typed::Lambda>(&form)) {
      arguments -= std::ssize(lambda->parameters);
      id = lambda->body;
    } else if (const auto* let = std::get_if<typed::Let>(&form)) {
      id = let->body;
    } else if (const auto* variable = std::get_if<typed::Variable>(&form);
               variable != nullptr && program_.bindings[variable->binding].value &&
               followed.insert(variable->binding).second) {
      id = *program_.bindings[variable->binding].value;
    } else {
      return std::nullopt;
    }
  }
}

}  // namespace lolac::types
