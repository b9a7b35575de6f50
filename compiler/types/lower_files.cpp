// Files, their streams and the built-ins. All names are declared before any body is lowered.

#include <algorithm>

#include "syntax/parse.h"
#include "types/lowering.h"

namespace lolac::types {
namespace {

bool is_internal(std::string_view primitive) {
  constexpr std::string_view kPrefix = "prim";
  return primitive.starts_with(kPrefix) && primitive.size() > kPrefix.size() &&
         primitive[kPrefix.size()] >= 'A' && primitive[kPrefix.size()] <= 'Z';
}

typed::Stream::Role role_of(const syntax::Stream& stream) {
  if (stream.role == syntax::Stream::Role::Input) return typed::Stream::Role::Input;
  return stream.role == syntax::Stream::Role::Output ? typed::Stream::Role::Output
                                                     : typed::Stream::Role::Define;
}

}  // namespace

void Lowering::run() {
  declare_primitives();
  std::vector<Outline> outlines;
  for (const syntax::ModuleId module : modules_.all.ids()) {
    module_ = module;
    outlines.push_back(declare_file());
  }
  declare_selectors();
  for (const syntax::ModuleId module : modules_.all.ids()) {
    module_ = module;
    define_file(outlines[module.index]);
  }

  program_.foreign.headers = modules_.cpp_headers;
  program_.main = specs_.at(modules_.main);
  if (const auto& format = modules_.all[modules_.main].file.format) program_.format = format->name;
  const std::vector<StreamId>& streams = program_.specs[program_.main].streams;
  std::ranges::copy_if(streams, std::back_inserter(draft_.unmentioned_streams),
                       [&](StreamId stream) { return !mentioned_streams_.contains(stream); });
}

void Lowering::declare_primitives() {
  for (uint32_t index = 0; index < primitives_.size(); ++index) {
    const std::string_view name = primitives_[index].name;
    values_.overload(modules_.prelude, std::string(name), std::nullopt, typed::Primitive{index},
                     is_internal(name) ? Visibility::StandardLibrary : Visibility::Everyone);
  }
}

// Reads a built-in's signature the first time that it is mentioned.
void Lowering::note_primitive(typed::Primitive primitive) {
  if (draft_.primitives.contains(primitive.index)) return;
  const auto [name, signature] = primitives_[primitive.index];
  const syntax::Scheme scheme = syntax::parse_signature(signature).value();

  TypeVariables variables{.may_introduce = true};
  const auto resolve = [&](const syntax::Type& type) {
    return declared_.resolve(modules_.prelude, type, variables);
  };
  PrimitiveType result{name, resolve(scheme.type)};
  for (const syntax::Type& written : scheme.context) {
    Constraint constraint{class_named(written.name.text).value(), resolve(written.arguments.at(0))};
    if (is_relation(constraint.of)) constraint.determined = resolve(written.arguments.at(1));
    result.constraints.push_back(constraint);
  }
  draft_.primitives.emplace(primitive.index, std::move(result));
}

Lowering::Outline Lowering::declare_file() {
  Outline outline;
  TypeVariables variables;
  if (!file().library) declare_spec(outline, variables);
  for (const auto& [name, module] : modules_.all[module_].innerspecs) {
    values_.declare(module_, name, specs_.at(module), Visibility::Nobody);
  }
  for (const syntax::Foreign& foreign : file().foreigns) declare_foreign(foreign);
  outline.members = gather(file().definitions);
  for (const Member& member : outline.members) {
    if (member.name) values_.declare(module_, *member.name, member.binding);
    program_.bindings[member.binding].is_global = !outline.spec;
  }
  for (const syntax::Stream& stream : file().streams) {
    outline.streams.push_back(declare_stream(stream, outline, variables));
  }
  return outline;
}

void Lowering::declare_foreign(const syntax::Foreign& written) {
  TypeVariables none;
  ForeignFunction function{.name = written.name.text,
                           .target = written.target.text,
                           .result = declared_.resolve(module_, written.type, none),
                           .type_span = written.type.span,
                           .target_span = written.target.span};
  while (program_.types[function.result].kind == TypeKind::Function) {
    const std::vector<TypeId>& parts = program_.types[function.result].arguments;
    function.parameters.push_back(parts[0]);
    function.result = parts[1];
  }
  values_.declare(module_, written.name, program_.foreign.functions.add(std::move(function)));
}

void Lowering::declare_spec(Outline& outline, TypeVariables& variables) {
  const std::optional<syntax::Header>& header = file().innerspec;
  const typed::SpecId id = program_.specs.add(
      header ? typed::Spec{header->name.text, header->name.span}
             : typed::Spec{std::filesystem::path(sources_[file().source].path).stem(),
                           Span{file().source}});
  outline.spec = specs_[module_] = id;
  if (!header) return;

  variables.may_introduce = true;
  draft_.spec_results[id] = declared_.resolve(module_, header->type, variables);
  for (const syntax::Parameter& parameter : header->parameters) {
    program_.specs[id].parameters.push_back(declare_parameter(parameter, variables));
  }
  for (const auto& [name, variable] : variables.known) draft_.shared_variables.insert(variable);
}

typed::StreamId Lowering::declare_stream(const syntax::Stream& written, const Outline& outline,
                                         TypeVariables variables) {
  const auto& [type, name, parameters] = written.header;
  // Only an argument can say what a new type variable stands for.
  variables.may_introduce = written.role != syntax::Stream::Role::Input && !parameters.empty();
  typed::Stream stream{role_of(written), name.text, name.span,
                       declared_.resolve(module_, type, variables)};
  stream.owner = outline.spec;
  for (const syntax::Parameter& parameter : parameters) {
    stream.parameters.push_back({declare_parameter(parameter, variables),
                                 declared_.takes_streams(module_, parameter.type)});
  }
  const StreamId id = program_.streams.add(std::move(stream));
  values_.declare(module_, name, id);
  return id;
}

typed::BindingId Lowering::declare_parameter(const syntax::Parameter& written,
                                             TypeVariables& variables) {
  const syntax::Name* name = plain_variable(written.pattern);
  const BindingId binding =
      add_binding(name != nullptr ? name->text : "parameter", ast_[written.pattern].span);
  program_.bindings[binding].type = declared_.resolve(module_, written.type, variables);
  return binding;
}

void Lowering::define_file(const Outline& outline) {
  const Locals::Scope scope(locals_);
  std::vector<BindingId> bindings;
  if (file().innerspec) {
    bindings = open_parameters(*file().innerspec, program_.specs[*outline.spec].parameters);
  }
  for (const BindingId binding : define_all(outline.members)) bindings.push_back(binding);
  draft_.top_level.insert(draft_.top_level.end(), bindings.begin(), bindings.end());
  for (size_t i = 0; i < outline.streams.size(); ++i) {
    define_stream(outline.streams[i], file().streams[i]);
  }
  if (!outline.spec) return;

  typed::Spec& spec = program_.specs[*outline.spec];
  spec.bindings = std::move(bindings);
  spec.streams = outline.streams;
  for (const auto& [condition, message, span] : file().triggers) {
    spec.triggers.push_back({lower(condition), lower(message), span});
  }
  if (const auto& result = file().result) spec.result = {lower(result->value), lower(result->when)};
  if (const auto& by = file().partition) spec.partition = {lower(by->key), lower(by->until)};
}

void Lowering::define_stream(StreamId id, const syntax::Stream& written) {
  typed::Stream& stream = program_.streams[id];
  draft_.top_level.emplace_back(id);
  if (!written.body) return;

  enclosing_.emplace_back(id);
  std::vector<BindingId> parameters;
  parameters.reserve(stream.parameters.size());
  for (const auto& parameter : stream.parameters) parameters.push_back(parameter.binding);
  const auto with_parameters = [&](const auto& lower_inside) {
    const Locals::Scope scope(locals_);
    std::vector<BindingId> parts = open_parameters(written.header, parameters);
    return with_locals(std::move(parts), lower_inside());
  };
  stream.body =
      with_parameters([&] { return lower_body(*written.body, fmt::format("'{}'", stream.name)); });

  std::vector<typed::ExprId> operands;
  for (const syntax::Attribute& attribute : written.attributes) {
    const auto value = [&] { return with_parameters([&] { return lower(attribute.value); }); };
    const auto* literal = std::get_if<syntax::Literal>(&ast_[attribute.value].form);
    switch (attribute.kind) {
      using enum syntax::Attribute::Kind;
      case Past:
      case Future:
        stream.window = {attribute.kind == Future, value()};
        break;
      case Operand:
        operands.push_back(value());
        break;
      case Rebuild:
        stream.rebuild = value();
        break;
      case State:
        stream.state_name = std::get<std::string>(*literal);
        break;
      case Version:
        stream.version = std::get<int64_t>(*literal);
        break;
    }
  }
  if (stream.window) stream.window->operands = std::move(operands);
  enclosing_.pop_back();
}

// Brings the parameters' names into scope, and gives the bindings that take patterns apart.
std::vector<typed::BindingId> Lowering::open_parameters(const syntax::Header& header,
                                                        std::span<const BindingId> parameters) {
  std::vector<Member> parts;
  for (size_t i = 0; i < parameters.size(); ++i) {
    const syntax::PatternId pattern = header.parameters[i].pattern;
    if (const syntax::Name* name = plain_variable(pattern)) {
      bind_local(*name, parameters[i]);
    } else {
      add_parts(parameters[i], pattern, parts);
    }
  }
  for (const Member& part : parts) bind_local(*part.name, part.binding);
  return define_all(parts);
}

}  // namespace lolac::types
