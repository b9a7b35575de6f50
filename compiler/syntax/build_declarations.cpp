#include <algorithm>
#include <cctype>

#include "formats/registry.h"
#include "support/spelling.h"
#include "syntax/attributes.h"
#include "syntax/builder.h"
#include "syntax/cpp_text.h"
#include "syntax/literals.h"

namespace lolac::syntax {
namespace {

Grammar::TypeContext& last_segment(Grammar::TypeContext& type) {
  return type.returned != nullptr ? last_segment(*type.returned) : type;
}

bool has_variable(const Type& type) {
  return type.kind == Type::Kind::Variable || std::ranges::any_of(type.arguments, has_variable);
}

void reject_repeat(std::optional<Span> earlier, const Token& keyword, std::string_view what) {
  if (earlier) {
    fail(diagnose(Problem::RepeatedDeclaration, keyword.span, what).note(earlier, "the first one"));
  }
}

std::optional<Span> heading_of(const File& file) {
  if (file.library) return file.library->span;
  if (file.innerspec) return file.innerspec->name.span;
  return std::nullopt;
}

template <class Check>
Quoted quoted(const Token& token, Check check) {
  std::string text = read_string(token);
  if (const std::optional<Diagnostic> error = check(text, token.span)) fail(*error);
  return {std::move(text), token.span};
}

}  // namespace

void Builder::declare(Grammar::DeclarationContext& node, File& file,
                      std::vector<Attribute> attributes) {
  const Token& keyword = first(node);
  if (!attributes.empty() && !keyword.is(TokenKind::Output, TokenKind::Define))
    reject_stray(attributes.front());
  switch (keyword.kind) {
    case TokenKind::Library:
    case TokenKind::Innerspec:
      reject_repeat(heading_of(file), keyword, "'library' or 'innerspec' line");
      if (auto* innerspec = node.innerspec()) {
        file.innerspec = header(*innerspec->scheme(), innerspec->parameter());
      } else {
        file.library = name(token(node.library()->name));
      }
      return;
    case TokenKind::Return:
      if (file.result) reject_repeat(file.result->span, keyword, "'return'");
      file.result = result(*node.result());
      return;
    case TokenKind::Format:
      if (file.format) reject_repeat(file.format->span, keyword, "'format'");
      file.format = format(*node.format());
      return;
    case TokenKind::Partition:
      if (file.partition) reject_repeat(file.partition->span, keyword, "'partition by'");
      file.partition = partition(*node.partition());
      return;
    case TokenKind::Spread:  // a hint to HLola's engine
      return;
    case TokenKind::Use:
      if (const auto* header = node.use()->header)
        return file.cpp_headers.push_back(quoted(token(header), check_header_path));
      return file.uses.push_back(use(*node.use()));
    case TokenKind::Foreign:
      return file.foreigns.push_back(foreign(*node.foreign()));
    case TokenKind::Input:
      return file.streams.push_back(input_stream(*node.inputStream()));
    case TokenKind::Output:
    case TokenKind::Define:
      check_attributes(attributes, ast_);
      file.streams.push_back(defined_stream(*node.definedStream()));
      file.streams.back().attributes = std::move(attributes);
      return;
    case TokenKind::Trigger:
      return file.triggers.push_back(trigger(*node.trigger()));
    case TokenKind::Data:
      return file.data_types.push_back(data_type(*node.dataType()));
    case TokenKind::Alias:
      return file.aliases.push_back(alias(*node.alias()));
    default:
      return file.definitions.push_back(equation(*node.definition()->equation()));
  }
}

Attribute Builder::attribute(Grammar::AttributeContext& node) {
  const Name written = new_name(token(node.Name()));
  return {attribute_named(written), written, expression(*node.expression())};
}

Use Builder::use(Grammar::UseContext& node) {
  if (auto* haskell = node.haskellImport()) {
    Use result{Use::Kind::Haskell, name(token(haskell->name))};
    if (haskell->nickname != nullptr) result.nickname = name(token(haskell->nickname));
    return result;
  }
  return {token(node.kind).is(TokenKind::Library) ? Use::Kind::Library : Use::Kind::Innerspec,
          name(token(node.name))};
}

Foreign Builder::foreign(Grammar::ForeignContext& node) {
  return {new_name(token(node.Name())), type(*node.type()),
          quoted(token(node.String()), check_cpp_name)};
}

Format Builder::format(Grammar::FormatContext& node) {
  const Token& written = token(node.name);
  const lola::TraceFormat* known = lola::format_named(written.text);
  if (known != nullptr) return {known->name, span(node)};
  std::vector<std::string> names;
  for (const lola::TraceFormat* format : lola::trace_formats()) names.emplace_back(format->name);
  fail(diagnose(Problem::UnknownFormat, written.span, written.text, listed(names, "or")));
}

Return Builder::result(Grammar::ResultContext& node) {
  Return result{expression(*node.value), std::nullopt, span(node)};
  if (node.condition != nullptr) result.when = expression(*node.condition);
  return result;
}

Partition Builder::partition(Grammar::PartitionContext& node) {
  Partition result{expression(*node.key), std::nullopt, span(node)};
  if (node.condition != nullptr) result.until = expression(*node.condition);
  return result;
}

Stream Builder::input_stream(Grammar::InputStreamContext& node) {
  Stream stream{Stream::Role::Input, header(*node.scheme(), node.parameter())};
  if (auto* field = node.expression()) stream.body = plain_body(expression(*field));
  return stream;
}

Stream Builder::defined_stream(Grammar::DefinedStreamContext& node) {
  return {first(node).is(TokenKind::Output) ? Stream::Role::Output : Stream::Role::Define,
          header(*node.scheme(), node.parameter()), body(*node.body())};
}

Trigger Builder::trigger(Grammar::TriggerContext& node) {
  Trigger result{expression(*node.condition), expression(*node.message), span(node)};
  if (auto* where = node.where()) {
    const std::vector<DefinitionId> locals = block(*where->block());
    for (ExprId* part : {&result.condition, &result.message}) {
      *part = add(Let{locals, *part}, span(*part));
    }
  }
  return result;
}

// A class context is dropped: inference finds the constraints.
Header Builder::header(Grammar::SchemeContext& node,
                       const std::vector<Grammar::ParameterContext*>& parameters) {
  Grammar::TypeContext& typed_name = *node.parts.back();
  const auto& atoms = last_segment(typed_name).atoms;
  const Token& last = first(*atoms.back());
  if (atoms.size() == 1 || !last.is(TokenKind::Name, TokenKind::UpperName)) {
    fail(diagnose(Problem::ExpectedTypeAndName, span(typed_name), tokens_.front().text)
             .help(fmt::format("as in '{} Int {}'", tokens_.front().text,
                               last.is(TokenKind::Name) ? last.text : "count")));
  }
  if (last.is(TokenKind::UpperName)) {
    fail(diagnose(Problem::CapitalisedName, last.span, last.text)
             .help(tokens_.front().is(TokenKind::Input)
                       ? fmt::format("to read a field of that name, write 'input TYPE name from "
                                     "\"{}\"'",
                                     last.text)
                       : "the type comes first, then the name"));
  }
  Header result{type(typed_name, true), new_name(last)};
  for (auto* written : parameters) result.parameters.push_back(parameter(*written));
  return result;
}

// The last atom is the parameter's pattern if it binds something: `<Map k v m>`, but `<Set Int>`.
Parameter Builder::parameter(Grammar::ParameterContext& node) {
  const auto& atoms = last_segment(*node.type()).atoms;
  const Type last = type_atom(*atoms.back());
  if (atoms.size() > 1 && has_variable(last)) {
    return {type(*node.type(), true), parameter_pattern(last)};
  }
  return {type(*node.type()), add({Pattern::Wildcard{}, span(node)})};
}

PatternId Builder::parameter_pattern(const Type& written) {
  std::vector<PatternId> parts;
  parts.reserve(written.arguments.size());
  for (const Type& part : written.arguments) parts.push_back(parameter_pattern(part));
  switch (written.kind) {
    case Type::Kind::Variable:
      if (written.name.is("_")) return add({Pattern::Wildcard{}, written.span});
      return add({Pattern::Bind{written.name}, written.span});
    case Type::Kind::Named:
      return add({Pattern::Construct{written.name, parts}, written.span});
    case Type::Kind::Tuple:
      return add({Pattern::Tuple{parts}, written.span});
    case Type::Kind::List:
      return add({Pattern::List{parts}, written.span});
    case Type::Kind::Function:
      break;
  }
  fail(diagnose(Problem::ExpectedPattern, written.span));
}

DataType Builder::data_type(Grammar::DataTypeContext& node) {
  DataType result{new_name(token(node.UpperName())), new_names(node.Name())};
  for (auto* written : node.constructor()) result.constructors.push_back(constructor(*written));
  return result;
}

DataType::Constructor Builder::constructor(Grammar::ConstructorContext& node) {
  DataType::Constructor result{new_name(first(node))};
  for (auto* field : node.typeAtom()) result.fields.push_back(type_atom(*field));
  for (auto* group : node.fieldGroup()) {
    for (const Name& field : new_names(group->Name())) {
      result.field_names.push_back(field);
      result.fields.push_back(type(*group->type()));
    }
  }
  return result;
}

Alias Builder::alias(Grammar::AliasContext& node) {
  return {new_name(token(node.UpperName())), new_names(node.Name()), type(*node.type())};
}

Scheme Builder::scheme(Grammar::SchemeContext& node) {
  Scheme result{{}, type(*node.parts.back())};
  if (node.parts.size() > 1) {
    Type context = type(*node.parts.front());
    result.context = context.kind == Type::Kind::Tuple ? context.arguments : std::vector{context};
  }
  return result;
}

Type Builder::type(Grammar::TypeContext& node, bool without_last_atom) {
  const TypeAtoms atoms = node.atoms;
  if (node.returned == nullptr) {
    return applied_type(without_last_atom ? atoms.first(atoms.size() - 1) : atoms);
  }
  Type function{Type::Kind::Function};
  function.arguments.push_back(applied_type(atoms));
  function.arguments.push_back(type(*node.returned, without_last_atom));
  function.span = cover(first(node).span, function.arguments.back().span);
  return function;
}

Type Builder::applied_type(TypeAtoms atoms) {
  Type head = type_atom(*atoms.front());
  if (atoms.size() == 1) return head;
  if (head.kind != Type::Kind::Named) {
    fail(diagnose(Problem::UnexpectedToken, span(*atoms[1]),
                  fmt::format("'{}'", first(*atoms[1]).text))
             .help("only a capitalised type such as Maybe or Map takes arguments"));
  }
  head.span = cover(head.span, span(*atoms.back()));
  const TypeAtoms rest = atoms.subspan(1);
  if (head.name.is("Stream") && first(*rest.front()).is(TokenKind::UpperName)) {
    head.arguments.push_back(applied_type(rest));  // `<Stream Maybe Int s>`
  } else {
    for (auto* argument : rest) head.arguments.push_back(type_atom(*argument));
  }
  return head;
}

Type Builder::type_atom(Grammar::TypeAtomContext& node) {
  const Token& start = first(node);
  if (start.is(TokenKind::UpperName)) return {Type::Kind::Named, name(start), {}, start.span};
  if (!start.opens()) return {Type::Kind::Variable, new_name(start), {}, start.span};
  if (start.is(TokenKind::LeftParen) && node.parts.size() == 1) return type(*node.parts.front());

  Type result{start.is(TokenKind::LeftParen) ? Type::Kind::Tuple : Type::Kind::List};
  result.span = span(node);
  for (auto* part : node.parts) result.arguments.push_back(type(*part));
  return result;
}

Name Builder::name(const Token& token) {
  std::string_view text = token.text;
  if (token.is(TokenKind::InfixName)) text = text.substr(1, text.size() - 2);
  size_t start = 0;
  while (text[start] >= 'A' && text[start] <= 'Z' && text.find('.', start) != text.npos) {
    start = text.find('.', start) + 1;
  }
  return {std::string(text.substr(0, start == 0 ? 0 : start - 1)), std::string(text.substr(start)),
          token.span};
}

Name Builder::new_name(const Token& token) {
  Name result = name(token);
  if (!result.qualifier.empty()) {
    fail(diagnose(Problem::QualifiedDeclaration, token.span, result.spelled()));
  }
  return result;
}

std::vector<Name> Builder::new_names(const std::vector<antlr4::tree::TerminalNode*>& nodes) {
  std::vector<Name> names;
  names.reserve(nodes.size());
  for (auto* node : nodes) names.push_back(new_name(token(node)));
  return names;
}

}  // namespace lolac::syntax
