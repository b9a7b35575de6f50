#include "codegen/cpp_types.h"

#include <fmt/ranges.h>

#include <algorithm>

namespace lolac::codegen {
namespace {

bool has_constructors(const Type& type) {
  return type.kind == TypeKind::Tuple || type.kind == TypeKind::Data;
}

}  // namespace

std::string members_alias(std::string_view owner, const std::vector<std::string>& members) {
  std::vector<std::string> pointers;
  pointers.reserve(members.size());
  for (const std::string& member : members)
    pointers.push_back(fmt::format("&{}::{}", owner, member));
  return fmt::format("using Members = lola::Members<{}>;", fmt::join(pointers, ", "));
}

const std::string& CppTypes::name(TypeId type) {
  if (const auto known = names_.find(type); known != names_.end()) return known->second;
  std::string spelling = spell(type);
  return names_[type] = std::move(spelling);
}

std::string CppTypes::spell(TypeId id) {
  const Type& type = table[id];
  const auto generic = [&](std::string_view name_of_template) {
    std::vector<std::string> arguments;
    arguments.reserve(type.arguments.size());
    for (const TypeId argument : type.arguments) arguments.push_back(name(argument));
    return fmt::format("{}<{}>", name_of_template, fmt::join(arguments, ", "));
  };
  switch (type.kind) {
    case TypeKind::Bool:
      return "bool";
    case TypeKind::Double:
      return "double";
    case TypeKind::List:
      return generic("List");
    case TypeKind::Set:
    case TypeKind::Map:
      return generic(name_of(type.kind));
    case TypeKind::Tuple:
    case TypeKind::Data:
      if (table.is_maybe(id)) return generic("Maybe");
      if (type.kind == TypeKind::Tuple && type.arguments.empty()) return "Unit";
      declared_.push_back(id);
      return namer_.name((type.kind == TypeKind::Tuple ? "Tuple " : "") + table.show(id));
    default:
      return std::string(name_of(type.kind));
  }
}

bool CppTypes::is_scalar(TypeId type) {
  const TypeKind kind = table[type].kind;
  if (kind != TypeKind::Data)
    return kind == TypeKind::Bool || kind == TypeKind::Int || kind == TypeKind::Double;
  return std::ranges::all_of(table.constructors(type),
                             [](const Constructor& one) { return one.fields.empty(); });
}

bool CppTypes::holds_collections(TypeId type) {
  return table.contains(type, TypeKind::List) || table.contains(type, TypeKind::Set) ||
         table.contains(type, TypeKind::Map);
}

bool CppTypes::holds_directly(TypeId outer, TypeId inner, std::set<TypeId>& seen) {
  if (outer == inner) return true;
  if (!has_constructors(table[outer]) || !seen.insert(outer).second) return false;
  return std::ranges::any_of(table.constructors(outer), [&](const Constructor& constructor) {
    return std::ranges::any_of(constructor.fields,
                               [&](TypeId field) { return holds_directly(field, inner, seen); });
  });
}

const CppTypes::Layout& CppTypes::layout(TypeId type) {
  const auto [entry, is_new] = layouts_.try_emplace(type);
  Layout& made = entry->second;
  if (!is_new) return made;
  if (table.is_maybe(type))
    return made = {{"Nothing", "Just"}, {{}, {{"value", table[type].arguments[0]}}}};

  Namer tags, fields;
  fields.stem(name(type));
  const bool is_tuple = table[type].kind == TypeKind::Tuple;
  for (const Constructor& constructor : table.constructors(type)) {
    made.tags.push_back(tags.name(constructor.name));
    std::vector<Member>& members = made.members.emplace_back();
    for (const TypeId field : constructor.fields) {
      const size_t position = members.size();
      std::set<TypeId> seen;
      members.push_back({constructor.field_names.empty()
                             ? fields.name(fmt::format(
                                   "{} {}", is_tuple ? "item" : "of " + constructor.name, position))
                             : fields.name(constructor.field_names[position]),
                         field, !is_tuple && holds_directly(field, type, seen)});
    }
  }
  return made;
}

const CppTypes::Member& CppTypes::member(TypeId type, uint32_t constructor, uint32_t position) {
  return layout(type).members[constructor][position];
}

std::string CppTypes::member_type(const Member& member) {
  return member.is_boxed ? fmt::format("lola::Box<{}>", name(member.type)) : name(member.type);
}

std::string CppTypes::tag(TypeId type, uint32_t constructor) {
  const std::string owner = table.is_maybe(type) ? "lola::MaybeTag"
                            : is_scalar(type)    ? name(type)
                                                 : name(type) + "::Tag";
  return owner + "::" + layout(type).tags[constructor];
}

std::string CppTypes::construct(TypeId type, uint32_t constructor,
                                std::vector<std::string> fields) {
  if (is_scalar(type)) return tag(type, constructor);
  if (table.is_maybe(type) && !fields.empty()) return fmt::format("lola::just({})", fields[0]);
  const bool is_tagged = layout(type).tags.size() > 1 && !table.is_maybe(type);
  for (uint32_t i = 0; i < fields.size(); ++i) {
    const Member& field = member(type, constructor, i);
    if (field.is_boxed) fields[i] = fmt::format("{}({})", member_type(field), fields[i]);
    if (is_tagged) fields[i] = fmt::format(".{} = {}", field.name, fields[i]);
  }
  if (is_tagged) fields.insert(fields.begin(), ".tag = " + tag(type, constructor));
  return fmt::format("{}{{{}}}", name(type), fmt::join(fields, ", "));
}

std::string CppTypes::test(TypeId type, uint32_t constructor, std::string_view subject) {
  return fmt::format("{}{} == {}", subject, is_scalar(type) ? "" : ".tag", tag(type, constructor));
}

Lines CppTypes::declarations() {
  Lines definitions;
  std::set<TypeId> defined;
  // Defining a type may declare others.
  for (size_t next = 0; next < declared_.size();) define(declared_[next++], defined, definitions);
  Lines out;
  for (const TypeId type : declared_) {
    if (is_scalar(type)) {
      out.add("enum class {} : lola::Tag {{ {} }};", name(type),
              fmt::join(layout(type).tags, ", "));
    } else {
      out.add("struct {};", name(type));
    }
  }
  out.gap();
  out.append(std::move(definitions));
  return out;
}

void CppTypes::define(TypeId type, std::set<TypeId>& defined, Lines& out) {
  if (!has_constructors(table[type]) || !defined.insert(type).second) return;
  const Layout& parts = layout(type);
  Lines body;
  std::vector<std::string> members;
  if (parts.tags.size() > 1) {
    body.add("enum class Tag : lola::Tag {{ {} }};", fmt::join(parts.tags, ", "));
    body.add("Tag tag{{}};");
    members.emplace_back("tag");
  }
  for (const std::vector<Member>& fields : parts.members) {
    for (const Member& field : fields) {
      if (!field.is_boxed) define(field.type, defined, out);
      body.add("{} {}{{}};", member_type(field), field.name);
      members.push_back(field.name);
    }
  }
  if (table.is_maybe(type) || name(type) == "Unit" || is_scalar(type)) return;
  body.add("{}", members_alias(name(type), members));
  out.block("struct " + name(type), std::move(body), ";");
  out.gap();
}

}  // namespace lolac::codegen
