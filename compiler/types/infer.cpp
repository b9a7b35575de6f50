// The order of inference, and generalisation.

#include "types/infer.h"

#include <algorithm>

#include "support/dependency_order.h"
#include "support/overloaded.h"
#include "types/inference.h"
#include "types/limits.h"
#include "types/type_export.h"
#include "types/type_parts.h"

namespace lolac::types {

using typed::BindingId;
using typed::StreamId;

void infer(Draft& draft, const Sources& sources, Diagnostics& diagnostics) {
  Inference(draft, sources, diagnostics).run();
}

Inference::Inference(Draft& draft, const Sources& sources, Diagnostics& diagnostics)
    : draft_(draft),
      program_(draft.program),
      sources_(sources),
      diagnostics_(diagnostics),
      unifier_(draft),
      bool_(unifier_.make(TypeKind::Bool)),
      int_(unifier_.make(TypeKind::Int)),
      double_(unifier_.make(TypeKind::Double)),
      string_(unifier_.make(TypeKind::String)),
      trace_(unifier_.make(TypeKind::Trace)),
      expressions_(program_.expressions.size(), unifier_.error()),
      patterns_(program_.patterns.size(), unifier_.error()),
      bindings_(program_.bindings.size(), {unifier_.error()}),
      streams_(program_.streams.size(), {unifier_.error()}),
      stream_values_(program_.streams.size(), unifier_.error()) {}

void Inference::run() {
  try {
    declare_headers();
    infer_definitions(draft_.top_level, true);
    for (const typed::SpecId spec : program_.specs.ids()) check_spec(spec);
    unifier_.generalise({});
    if (!diagnostics_.has_errors()) write_back();
  } catch (const TooLarge&) {
    diagnostics_.report(Problem::TypeTooLarge, place_, kLargestType);
  } catch (const NoDefault&) {
    diagnostics_.report(Problem::NoContainerFits, place_)
        .help("give the container a type, as in (c :: Set Int), to see which use is wrong");
  }
}

// The types that are known from their declarations alone.
void Inference::declare_headers() {
  for (const auto& [spec, result] : draft_.spec_results) {
    place_ = program_.specs[spec].span;
    spec_results_[spec] = unifier_.import(result);
    if (!require_data(spec_results_[spec], place_, {"the result of", program_.specs[spec].name})) {
      spec_results_[spec] = unifier_.error();
    }
    for (const BindingId parameter : program_.specs[spec].parameters) {
      scheme_of(parameter).type = unifier_.import(program_.bindings[parameter].type);
    }
  }
  for (const StreamId stream : program_.streams.ids()) {
    if (!is_polymorphic(stream)) declare_stream(stream);
  }
}

void Inference::declare_stream(StreamId id) {
  const typed::Stream& stream = program_.streams[id];
  place_ = stream.span;
  Unifier::Renaming renaming;
  const auto import_data = [&](TypeId type, Span span, std::string_view name) {
    const TermId term = unifier_.import(type, renaming);
    return require_data(term, span, {"the stream", name}) ? term : unifier_.error();
  };

  TermId type = stream_values_[id.index] = import_data(stream.type, stream.span, stream.name);
  for (auto at = stream.parameters.rbegin(); at != stream.parameters.rend(); ++at) {
    const typed::Binding& parameter = program_.bindings[at->binding];
    scheme_of(at->binding).type = at->is_stream
                                      ? import_data(parameter.type, parameter.span, parameter.name)
                                      : unifier_.import(parameter.type, renaming);
    type = unifier_.function(scheme_of(at->binding).type, type);
  }
  scheme_of(id).type = type;
}

bool Inference::is_polymorphic(StreamId id) const {
  const typed::Stream& stream = program_.streams[id];
  std::vector<TypeId> written{stream.type};
  for (const auto& parameter : stream.parameters) {
    written.push_back(program_.bindings[parameter.binding].type);
  }
  return std::ranges::any_of(parts_of(program_.types, written), [&](TypeId part) {
    return program_.types[part].kind == TypeKind::Variable && part != draft_.error_type &&
           !draft_.shared_variables.contains(part);
  });
}

// A use of a stream whose type is already known does not tie its user to it.
void Inference::infer_definitions(const std::vector<Definition>& definitions, bool is_top_level) {
  const auto awaited_by = [&](Definition user) {
    const auto known = draft_.dependencies.find(user);
    std::vector<Definition> awaited;
    if (known != draft_.dependencies.end()) awaited = known->second;
    std::erase_if(awaited, [&](Definition used) {
      return std::holds_alternative<StreamId>(used) && scheme_of(used).type != unifier_.error();
    });
    return awaited;
  };
  for (const auto& group : dependency_order(definitions, awaited_by)) {
    infer_group(group, is_top_level);
  }
}

void Inference::infer_locals(const std::vector<BindingId>& bindings) {
  if (!bindings.empty()) infer_definitions({bindings.begin(), bindings.end()}, false);
}

// Definitions that mention each other share their type parameters. A local that is not a function
// keeps one type, so that it can be evaluated once.
void Inference::infer_group(const std::vector<Definition>& group, bool is_top_level) {
  const bool generalises =
      is_top_level || std::ranges::all_of(group, [&](Definition one) { return is_function(one); });
  const size_t errors_before = diagnostics_.size();
  if (generalises) unifier_.enter_level();

  std::vector<TermId> types;
  for (const Definition member : group) {
    std::visit(Overloaded{[&](BindingId id) { scheme_of(id).type = unifier_.fresh(); },
                          [&](StreamId id) {
                            if (is_polymorphic(id)) declare_stream(id);
                          }},
               member);
    types.push_back(scheme_of(member).type);
  }
  for (const Definition member : group) std::visit([&](auto id) { check_definition(id); }, member);

  const auto parameters = generalises ? unifier_.generalise(types) : std::vector<TermId>();
  for (const Definition member : group) {
    scheme_of(member).parameters = parameters;
    // What was inferred from a wrong body would only mislead its users.
    if (diagnostics_.size() > errors_before && std::holds_alternative<BindingId>(member)) {
      scheme_of(member) = {unifier_.error()};
    }
  }
}

bool Inference::is_function(Definition definition) const {
  const typed::Binding& binding = program_.bindings[std::get<BindingId>(definition)];
  return std::holds_alternative<typed::Lambda>(program_.expressions[*binding.value].form);
}

Scheme& Inference::scheme_of(Definition definition) {
  const auto* binding = std::get_if<BindingId>(&definition);
  return binding != nullptr ? bindings_[binding->index]
                            : streams_[std::get<StreamId>(definition).index];
}

void Inference::check_definition(BindingId id) {
  const typed::Binding& binding = program_.bindings[id];
  check(*binding.value, scheme_of(id).type, {"the definition of", binding.name});
  place_ = binding.span;
}

void Inference::check_definition(StreamId id) {
  const typed::Stream& stream = program_.streams[id];
  if (stream.role != typed::Stream::Role::Input) {
    check(*stream.body, stream_values_[id.index], {"the definition of", stream.name});
  } else if (stream.body) {
    check(*stream.body, string_, {"the field name of", stream.name});
  }
  if (stream.rebuild)
    check(*stream.rebuild, stream_values_[id.index], {"the rebuilt value of", stream.name});
  if (stream.window) {
    check(stream.window->distances, unifier_.make(TypeKind::Tuple, {int_, int_}),
          {"the window of", stream.name});
    for (const ExprId operand : stream.window->operands) {
      require_data(infer(operand), program_.expressions[operand].span,
                   {"an operand of", stream.name}, "");
    }
  }
  place_ = stream.span;
}

void Inference::check_spec(typed::SpecId id) {
  const typed::Spec& spec = program_.specs[id];
  for (const typed::Trigger& trigger : spec.triggers) {
    check(trigger.condition, bool_, {"a trigger's condition"});
    check(trigger.message, string_, {"a trigger's message"});
  }
  if (const auto& partition = spec.partition) {
    require_data(infer(partition->key), program_.expressions[partition->key].span,
                 {"the key of", "partition by"}, "");
    if (partition->until) check(*partition->until, bool_, {"the condition of", "until"});
  }
  if (!spec.result) return;
  check(spec.result->value, spec_results_.at(id), {"the result of", spec.name});
  if (spec.result->when) check(*spec.result->when, bool_, {"the condition of", "return"});
}

void Inference::write_back() {
  TypeExport exported(unifier_, program_.types, TypeExport::Purpose::Program);
  const auto export_parameters = [&](Definition definition, std::vector<TypeId>& into) {
    for (const TermId one : scheme_of(definition).parameters)
      into.push_back(exported.parameter(one));
  };
  for (const BindingId id : program_.bindings.ids()) {
    export_parameters(id, program_.bindings[id].type_parameters);
  }
  for (const StreamId id : program_.streams.ids()) {
    export_parameters(id, program_.streams[id].type_parameters);
  }

  const auto arguments_at = [&](ExprId id, Definition mentioned) {
    const auto recorded = type_arguments_.find(id);
    return exported(recorded != type_arguments_.end() ? recorded->second
                                                      : scheme_of(mentioned).parameters);
  };
  for (const ExprId id : program_.expressions.ids()) {
    typed::Expr& expr = program_.expressions[id];
    place_ = expr.span;
    expr.type = exported(expressions_[id.index]);
    if (auto* variable = std::get_if<typed::Variable>(&expr.form)) {
      variable->type_arguments = arguments_at(id, variable->binding);
    } else if (auto* name = std::get_if<typed::StreamName>(&expr.form)) {
      name->type_arguments = arguments_at(id, name->stream);
    }
  }
  for (const typed::PatternId id : program_.patterns.ids()) {
    place_ = program_.patterns[id].span;
    program_.patterns[id].type = exported(patterns_[id.index]);
  }
  for (const BindingId id : program_.bindings.ids()) {
    place_ = program_.bindings[id].span;
    program_.bindings[id].type = exported(scheme_of(id).type);
  }
  for (const StreamId id : program_.streams.ids()) {
    place_ = program_.streams[id].span;
    program_.streams[id].type = exported(stream_values_[id.index]);
  }
}

}  // namespace lolac::types
