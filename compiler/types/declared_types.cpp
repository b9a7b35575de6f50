#include "types/declared_types.h"

#include <algorithm>

#include "support/spelling.h"
#include "types/limits.h"
#include "types/type_parts.h"

namespace lolac::types {
namespace {

using syntax::ModuleId;
using syntax::Name;

struct BuiltInType {
  std::string_view name;
  TypeKind kind;
  size_t arity = 0;
};

constexpr auto kBuiltInTypes = std::to_array<BuiltInType>({
    {"Bool", TypeKind::Bool},
    {"Int", TypeKind::Int},
    {"Double", TypeKind::Double},
    {"String", TypeKind::String},
    {"Set", TypeKind::Set, 1},
    {"Map", TypeKind::Map, 2},
    {"Trace", TypeKind::Trace},
    {"Spec", TypeKind::Spec, 1},
    {"Integer", TypeKind::Int},
    {"Int64", TypeKind::Int},
    {"Float", TypeKind::Double},
    {"Text", TypeKind::String},
});

std::vector<std::string> built_in_names() {
  std::vector<std::string> names;
  names.reserve(kBuiltInTypes.size());
  for (const BuiltInType& type : kBuiltInTypes) names.emplace_back(type.name);
  return names;
}

}  // namespace

DeclaredTypes::DeclaredTypes(const syntax::Modules& modules, const Sources& sources, Draft& draft,
                             Diagnostics& diagnostics)
    : draft_(draft),
      types_(draft.program.types),
      diagnostics_(diagnostics),
      names_("type", modules, sources, diagnostics),
      constructors_("constructor", modules, sources, diagnostics),
      fields_("field", modules, sources, diagnostics) {
  for (const ModuleId module : modules.all.ids()) {
    const syntax::File& file = modules.all[module].file;
    for (const syntax::DataType& data : file.data_types) declare(module, data);
    for (const syntax::Alias& alias : file.aliases) {
      names_.declare(module, alias.name, aliases_.add({&alias, module}));
    }
  }
  for (const TypeName maybe : names_.candidates(modules.prelude, {"", "Maybe"})) {
    types_.maybe_declaration = std::get<DataId>(maybe);
  }

  for (const Id<Alias> alias : aliases_.ids()) expand(alias);
  for (const DataId data : types_.declarations.ids()) define(data);
  check_declarations();
}

void DeclaredTypes::declare(ModuleId module, const syntax::DataType& written) {
  const DataId data =
      types_.declarations.add({written.name.text, fresh_variables(written.parameters.size())});
  written_.push_back({&written, module});
  names_.declare(module, written.name, data);

  std::set<std::string_view> fields;
  for (uint32_t index = 0; index < written.constructors.size(); ++index) {
    const syntax::DataType::Constructor& constructor = written.constructors[index];
    constructors_.declare(module, constructor.name, {data, index});
    check_distinct(constructor.field_names, diagnostics_);
    for (const Name& field : constructor.field_names) {
      if (fields.insert(field.text).second) fields_.overload(module, field.text, field.span, data);
    }
  }
}

void DeclaredTypes::define(DataId data) {
  DataType& declaration = types_.declarations[data];
  TypeVariables parameters = parameters_of(written(data).parameters, declaration.parameters);
  std::map<std::string_view, TypeId> field_types;
  for (const auto& [name, fields, field_names] : written(data).constructors) {
    Constructor constructor{name.text};
    for (const syntax::Type& field : fields) {
      constructor.fields.push_back(resolve(home(data), field, parameters));
    }
    for (size_t i = 0; i < field_names.size(); ++i) {
      constructor.field_names.push_back(field_names[i].text);
      TypeId& type = constructor.fields[i];
      const TypeId first = field_types.try_emplace(field_names[i].text, type).first->second;
      if (first != type && first != draft_.error_type && type != draft_.error_type) {
        diagnostics_.report(Problem::FieldTypesDiffer, fields[i].span, field_names[i].text,
                            types_.show(type), types_.show(first));
        type = draft_.error_type;
      }
    }
    declaration.constructors.push_back(std::move(constructor));
  }
}

const DeclaredTypes::Alias& DeclaredTypes::expand(Id<Alias> id) {
  Alias& alias = aliases_[id];
  if (alias.state == Alias::State::Waiting) {
    alias.state = Alias::State::Expanding;
    alias.parameters = fresh_variables(alias.declaration->parameters.size());
    TypeVariables parameters = parameters_of(alias.declaration->parameters, alias.parameters);
    alias.type = resolve(alias.module, alias.declaration->type, parameters);
    alias.state = Alias::State::Ready;
  }
  return alias;
}

TypeVariables DeclaredTypes::parameters_of(const std::vector<Name>& names,
                                           std::span<const TypeId> types) {
  check_distinct(names, diagnostics_);
  TypeVariables variables;
  for (size_t i = 0; i < names.size(); ++i) variables.known.emplace(names[i].text, types[i]);
  return variables;
}

std::vector<TypeId> DeclaredTypes::fresh_variables(size_t count) {
  std::vector<TypeId> variables(count);
  for (TypeId& variable : variables) variable = types_.fresh_variable();
  return variables;
}

TypeId DeclaredTypes::resolve(ModuleId from, const syntax::Type& written,
                              TypeVariables& variables) {
  std::vector<TypeId> arguments;
  arguments.reserve(written.arguments.size());
  for (const syntax::Type& argument : written.arguments) {
    arguments.push_back(resolve(from, argument, variables));
  }
  switch (written.kind) {
    case syntax::Type::Kind::Variable:
      return resolve_variable(from, written.name, variables);
    case syntax::Type::Kind::Named:
      return resolve_named(from, written, std::move(arguments));
    case syntax::Type::Kind::List:
      return types_.make(TypeKind::List, std::move(arguments));
    case syntax::Type::Kind::Tuple:
      return types_.make(TypeKind::Tuple, std::move(arguments));
    case syntax::Type::Kind::Function:
      break;
  }
  return types_.make(TypeKind::Function, std::move(arguments));
}

TypeId DeclaredTypes::resolve_variable(ModuleId from, const Name& name, TypeVariables& variables) {
  if (const auto known = variables.known.find(name.text); known != variables.known.end()) {
    return known->second;
  }
  // `int` and `bool` are far more often slips than variables.
  std::string capitalised = name.text;
  capitalised.front() =
      static_cast<char>(std::toupper(static_cast<unsigned char>(name.text.front())));
  const bool is_slip = std::ranges::count(kBuiltInTypes, capitalised, &BuiltInType::name) > 0;
  if (variables.may_introduce && !is_slip) {
    const TypeId variable = types_.fresh_variable();
    if (!name.is("_")) variables.known[name.text] = variable;
    return variable;
  }
  std::vector<std::string> others = built_in_names();
  for (const auto& [known, variable] : variables.known) others.push_back(known);
  names_.report_unknown(from, name, std::move(others));
  return draft_.error_type;
}

TypeId DeclaredTypes::resolve_named(ModuleId from, const syntax::Type& written,
                                    std::vector<TypeId> arguments) {
  if (is_stream_marker(from, written)) return arguments.front();
  if (!names_.is_visible(from, written.name)) {
    return resolve_built_in(from, written, std::move(arguments));
  }
  const std::optional<TypeName> named = names_.resolve(from, written.name);
  if (!named) return draft_.error_type;
  if (const auto* alias = std::get_if<Id<Alias>>(&*named)) return apply(*alias, written, arguments);

  const DataId data = std::get<DataId>(*named);
  if (!check_arity(written, types_.declarations[data].parameters.size())) return draft_.error_type;
  return types_.intern({TypeKind::Data, data.index, std::move(arguments)});
}

TypeId DeclaredTypes::resolve_built_in(ModuleId from, const syntax::Type& written,
                                       std::vector<TypeId> arguments) {
  const auto* found = std::ranges::find(kBuiltInTypes, written.name.text, &BuiltInType::name);
  if (found == kBuiltInTypes.end()) {
    names_.report_unknown(from, written.name, built_in_names());
    return draft_.error_type;
  }
  if (!check_arity(written, found->arity)) return draft_.error_type;
  const TypeId type = types_.make(found->kind, std::move(arguments));
  if (found->kind == TypeKind::Set || found->kind == TypeKind::Map) {
    unchecked_.push_back({type, written.span});
    if (is_complete_ && !check_containers()) return draft_.error_type;
  }
  return type;
}

TypeId DeclaredTypes::apply(Id<Alias> id, const syntax::Type& written,
                            std::span<const TypeId> arguments) {
  const Alias& alias = expand(id);
  if (alias.state == Alias::State::Expanding) {
    diagnostics_.report(Problem::CyclicAlias, written.name.span, written.name.text)
        .help("a recursive type is declared with 'data'");
    return draft_.error_type;
  }
  if (!check_arity(written, alias.parameters.size())) return draft_.error_type;

  Substitution substitution;
  for (size_t i = 0; i < arguments.size(); ++i) substitution[alias.parameters[i]] = arguments[i];
  const TypeId type = types_.substitute(alias.type, substitution);
  if (!is_too_large(types_, type)) return type;
  diagnostics_.report(Problem::TypeTooLarge, written.span, kLargestType);
  return aliases_[id].type = draft_.error_type;
}

bool DeclaredTypes::check_arity(const syntax::Type& written, size_t arity) {
  if (written.arguments.size() == arity) return true;
  const bool may_lack_parentheses = written.arguments.size() > arity && arity > 0;
  diagnostics_
      .report(Problem::TypeArity, written.span, written.name.spelled(), counted(arity, "argument"),
              written.arguments.size())
      .help(may_lack_parentheses ? "an argument of several words needs parentheses" : "");
  return false;
}

// Every expression is a stream, so as a type `Stream a` is just `a`.
bool DeclaredTypes::is_stream_marker(ModuleId from, const syntax::Type& written) const {
  return (written.name.is("Stream") || written.name.is("Expr")) && written.arguments.size() == 1 &&
         !names_.is_visible(from, written.name);
}

bool DeclaredTypes::takes_streams(ModuleId from, const syntax::Type& written) const {
  if (written.kind != syntax::Type::Kind::List && written.kind != syntax::Type::Kind::Tuple) {
    return is_stream_marker(from, written);
  }
  return std::ranges::any_of(written.arguments,
                             [&](const syntax::Type& part) { return takes_streams(from, part); });
}

const Constructor& DeclaredTypes::operator[](DataConstructor constructor) const {
  return types_.declarations[constructor.data].constructors[constructor.index];
}

TypeId DeclaredTypes::type_of(DataConstructor constructor) {
  const TypeId result = types_.intern(
      {TypeKind::Data, constructor.data.index, types_.declarations[constructor.data].parameters});
  return curried(types_, (*this)[constructor].fields, result);
}

}  // namespace lolac::types
