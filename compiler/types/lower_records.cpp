// Field selectors, record construction and record update.

#include <algorithm>

#include "support/spelling.h"
#include "types/lowering.h"

namespace lolac::types {
namespace {

std::optional<size_t> position_of(const Constructor& constructor, const std::string& field) {
  const auto found = std::ranges::find(constructor.field_names, field);
  if (found == constructor.field_names.end()) return std::nullopt;
  return found - constructor.field_names.begin();
}

bool has_fields(const Constructor& constructor, const syntax::Record& record) {
  return std::ranges::all_of(record.fields, [&](const auto& field) {
    return position_of(constructor, field.name.text).has_value();
  });
}

}  // namespace

// A stream or a function of the same file hides a selector; the field still works in braces.
void Lowering::declare_selectors() {
  struct Selector {
    DataId data;
    const syntax::Name* field;
  };
  std::vector<Selector> selectors;
  for (const DataId data : program_.types.declarations.ids()) {
    std::set<std::string_view> seen;
    for (const auto& constructor : declared_.written(data).constructors) {
      for (const syntax::Name& field : constructor.field_names) {
        if (seen.insert(field.text).second && !values_.declares(declared_.home(data), field.text)) {
          selectors.push_back({data, &field});
        }
      }
    }
  }
  for (const auto [data, field] : selectors) {
    const BindingId binding = add_binding(field->text, field->span, selector(data, *field));
    program_.bindings[binding].is_global = true;
    values_.overload(declared_.home(data), field->text, field->span, binding);
    draft_.top_level.emplace_back(binding);
  }
}

typed::ExprId Lowering::selector(DataId data, const syntax::Name& field) {
  const Span span = field.span;
  const BindingId record = add_binding("record", span);
  typed::Match match{.subjects = {variable(record, span)},
                     .failure = fmt::format("this value has no field '{}'", field.text)};
  const std::vector<Constructor>& constructors = program_.types.declarations[data].constructors;
  for (uint32_t index = 0; index < constructors.size(); ++index) {
    const std::optional<size_t> position = position_of(constructors[index], field.text);
    if (!position) continue;
    const BindingId value = add_binding(field.text, span);
    std::vector<PatternId> fields = wildcards(constructors[index].fields.size(), span);
    program_.patterns[fields[*position]].form = typed::Pattern::Bind{value};
    match.clauses.push_back({{construct_pattern({data, index}, std::move(fields), span)},
                             {},
                             {{std::nullopt, variable(value, span)}}});
  }
  return add(typed::Lambda{{{record}}, add(std::move(match), span)}, span);
}

typed::ExprId Lowering::lower(const syntax::Record& record, Span span) {
  check_distinct_fields(record.fields);
  const syntax::Expr& target = ast_[record.target];
  const auto* constructor = std::get_if<syntax::ConstructorName>(&target.form);
  return constructor != nullptr ? lower_construction(constructor->name, record, span)
                                : lower_update(record, span);
}

typed::ExprId Lowering::lower_construction(const syntax::Name& name, const syntax::Record& record,
                                           Span span) {
  std::vector<ExprId> given;
  given.reserve(record.fields.size());
  for (const auto& field : record.fields) given.push_back(lower(field.value));
  const std::optional<DataConstructor> constructor = resolve_constructor(name);
  if (!constructor) return wrong(span, std::move(given));

  const Constructor& declared = declared_[*constructor];
  std::vector<std::optional<ExprId>> slots(declared.fields.size());
  for (size_t i = 0; i < given.size(); ++i) {
    const std::optional<size_t> position = find_field(*constructor, record.fields[i].name);
    if (!position || slots[*position]) return wrong(span, std::move(given));
    slots[*position] = given[i];
  }

  std::vector<ExprId> fields;
  std::vector<std::string> missing;
  for (size_t i = 0; i < slots.size(); ++i) {
    if (slots[i]) {
      fields.push_back(*slots[i]);
    } else {
      missing.push_back(declared.field_names.empty()
                            ? fmt::format("field {}", i + 1)
                            : fmt::format("'{}'", declared.field_names[i]));
    }
  }
  if (missing.empty()) return construct(*constructor, std::move(fields), span);
  diagnostics_.report(Problem::MissingFields, span, name.text, listed(missing, "and"));
  return wrong(span, std::move(given));
}

// `r { x = e }` is `let x' = e in case r of C _ y -> C x' y`, for each C that has the fields.
typed::ExprId Lowering::lower_update(const syntax::Record& record, Span span) {
  std::vector<ExprId> parts{lower(record.target)};
  for (const auto& field : record.fields) parts.push_back(lower(field.value));
  const std::optional<DataId> data = updated_type(record, span);
  if (!data) return wrong(span, std::move(parts));

  std::vector<BindingId> values;
  std::map<std::string, BindingId> changes;
  for (size_t i = 0; i < record.fields.size(); ++i) {
    const syntax::Name& name = record.fields[i].name;
    changes[name.text] = values.emplace_back(add_binding(name.text, name.span, parts[i + 1]));
  }
  typed::Match match{.subjects = {parts.front()},
                     .failure = "this value does not have the fields being updated"};
  const std::vector<Constructor>& constructors = program_.types.declarations[*data].constructors;
  for (uint32_t index = 0; index < constructors.size(); ++index) {
    if (has_fields(constructors[index], record)) {
      match.clauses.push_back(update_clause({*data, index}, changes, span));
    }
  }
  return with_locals(std::move(values), add(std::move(match), span));
}

typed::Match::Clause Lowering::update_clause(DataConstructor constructor,
                                             const std::map<std::string, BindingId>& changes,
                                             Span span) {
  const std::vector<std::string>& names = declared_[constructor].field_names;
  std::vector<PatternId> patterns = wildcards(names.size(), span);
  std::vector<ExprId> fields;
  for (size_t i = 0; i < names.size(); ++i) {
    if (const auto changed = changes.find(names[i]); changed != changes.end()) {
      const ExprId value = *program_.bindings[changed->second].value;
      fields.push_back(variable(changed->second, program_.expressions[value].span));
    } else {
      const BindingId kept = add_binding(names[i], span);
      program_.patterns[patterns[i]].form = typed::Pattern::Bind{kept};
      fields.push_back(variable(kept, span));
    }
  }
  return {{construct_pattern(constructor, std::move(patterns), span)},
          {},
          {{std::nullopt, construct(constructor, std::move(fields), span)}}};
}

// The one type that has a constructor with all the fields.
std::optional<DataId> Lowering::updated_type(const syntax::Record& record, Span span) {
  if (record.fields.empty()) {
    diagnostics_.report(Problem::EmptyUpdate, span);
    return std::nullopt;
  }
  for (const auto& field : record.fields) {
    if (!declared_.fields().is_visible(module_, field.name)) {
      return declared_.fields().resolve(module_, field.name);
    }
  }
  const syntax::Name& first = record.fields.front().name;
  std::vector<DataId> candidates = declared_.fields().candidates(module_, first);
  std::erase_if(candidates, [&](DataId data) {
    return std::ranges::none_of(program_.types.declarations[data].constructors,
                                [&](const Constructor& one) { return has_fields(one, record); });
  });
  if (candidates.size() == 1) return candidates.front();
  if (candidates.size() > 1) return declared_.fields().resolve(module_, first);
  diagnostics_.report(Problem::FieldsApart, span);
  return std::nullopt;
}

std::optional<size_t> Lowering::find_field(DataConstructor constructor, const syntax::Name& field) {
  const Constructor& declared = declared_[constructor];
  const std::optional<size_t> position = position_of(declared, field.text);
  if (!position) {
    diagnostics_.report(Problem::NoSuchField, field.span, declared.name, field.text)
        .help(did_you_mean(field.text, declared.field_names));
  }
  return position;
}

}  // namespace lolac::types
