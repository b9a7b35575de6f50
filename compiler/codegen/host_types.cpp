#include "codegen/host_types.h"

#include <fmt/ranges.h>

#include <algorithm>

#include "codegen/host_names.h"

namespace lolac::codegen {
namespace {

std::vector<std::string> prefixed(std::string_view prefix, std::vector<std::string> names) {
  for (std::string& name : names) name.insert(0, prefix);
  return names;
}

}  // namespace

HostTypes::HostTypes(CppTypes& types, const std::vector<std::string>& reserved)
    : types_(types), table_(types.table) {
  for (const std::string& name : reserved) namer_.stem(name);
}

std::string HostTypes::name(TypeId id) {
  const Type& type = table_[id];
  switch (type.kind) {
    case TypeKind::Int:
      return "std::int64_t";
    case TypeKind::String:
      return "std::string";
    case TypeKind::List:
    case TypeKind::Set:
    case TypeKind::Map:
      return collection_name(id);
    case TypeKind::Tuple: {
      std::vector<std::string> parts;
      parts.reserve(type.arguments.size());
      for (const TypeId part : type.arguments) parts.push_back(name(part));
      return fmt::format("std::tuple<{}>", fmt::join(parts, ", "));
    }
    case TypeKind::Data:
      return table_.is_maybe(id) ? fmt::format("std::optional<{}>", name(type.arguments[0]))
                                 : note_data(id);
    default:
      return types_.name(id);
  }
}

std::string HostTypes::collection_name(TypeId id) {
  const Type& type = table_[id];
  const std::string key = name(type.arguments[0]);
  const bool is_tree = type.kind != TypeKind::List && is_plainly_ordered(type.arguments[0]);
  // To the runtime, a map to () is a set.
  if (type.kind != TypeKind::Map || type.arguments[1] == table_.make(TypeKind::Tuple))
    return fmt::format("std::{}<{}>", is_tree ? "set" : "vector", key);
  const std::string value = name(type.arguments[1]);
  return is_tree ? fmt::format("std::map<{}, {}>", key, value)
                 : fmt::format("std::vector<std::pair<{}, {}>>", key, value);
}

// Whether C++'s `<` orders it as Lola does. A NaN would break a std::set, and a struct has no `<`.
bool HostTypes::is_plainly_ordered(TypeId key) {
  const Type& type = table_[key];
  if (type.kind == TypeKind::Data && !table_.is_maybe(key)) return types_.is_scalar(key);
  return type.kind != TypeKind::Double &&
         std::ranges::all_of(type.arguments, [&](TypeId part) { return is_plainly_ordered(part); });
}

std::string HostTypes::member(TypeId type, std::string_view member_name) {
  return fmt::format("{} {}{};", name(type), member_name, types_.is_scalar(type) ? "{}" : "");
}

const std::string& HostTypes::note_data(TypeId type) {
  const auto [entry, is_new] = data_.try_emplace(type);
  Data& data = entry->second;
  if (!is_new) return data.name;
  data.name = host_names({namer_.stem(table_.show(type))}).front();
  const std::vector<Constructor>& constructors = table_.constructors(type);
  for (const Constructor& constructor : constructors) {
    data.constructors.push_back(types_.is_scalar(type) ? constructor.name
                                : constructors.size() == 1
                                    ? data.name
                                    : namer_.stem(data.name + " " + constructor.name));
    for (const TypeId field : constructor.fields) name(field);
  }
  data.constructors = host_names(data.constructors);
  order_.push_back(type);
  return data.name;
}

std::vector<std::string> HostTypes::field_names(TypeId type, uint32_t constructor) {
  const Constructor& described = table_.constructors(type)[constructor];
  std::vector<std::string> names = described.field_names;
  while (names.size() < described.fields.size())
    names.push_back(fmt::format("item{}", names.size()));
  return host_names(names);
}

Lines HostTypes::declarations() const {
  Lines out;
  for (const TypeId type : order_)
    out.add("{} {};", types_.is_scalar(type) ? "enum class" : "struct", data_.at(type).name);
  return out;
}

Lines HostTypes::definitions() {
  Lines out;
  std::set<TypeId> defined;
  for (const TypeId type : order_) define(type, defined, out);
  return out;
}

void HostTypes::define(TypeId type, std::set<TypeId>& defined, Lines& out) {
  if (table_[type].kind == TypeKind::Tuple || table_.is_maybe(type)) {
    for (const TypeId part : table_[type].arguments) define(part, defined, out);
  }
  if (!data_.contains(type) || !defined.insert(type).second) return;
  const auto& [own_name, constructors] = data_.at(type);
  if (types_.is_scalar(type)) {
    out.add("enum class {} {{ {} }};", own_name, fmt::join(constructors, ", "));
    return out.gap();
  }
  for (uint32_t constructor = 0; constructor < constructors.size(); ++constructor) {
    Lines members;
    const std::vector<std::string> names = field_names(type, constructor);
    for (uint32_t position = 0; position < names.size(); ++position) {
      const CppTypes::Member& field = types_.member(type, constructor, position);
      if (field.is_boxed) {
        members.add("std::shared_ptr<const {}> {};", name(field.type), names[position]);
      } else {
        define(field.type, defined, out);
        members.add("{}", member(field.type, names[position]));
      }
    }
    out.block("struct " + constructors[constructor], std::move(members), ";");
  }
  if (constructors.size() > 1) {
    Lines body;
    body.add("using variant::variant;");
    out.block(fmt::format("struct {} : std::variant<{}>", own_name, fmt::join(constructors, ", ")),
              std::move(body), ";");
  }
  out.gap();
}

Lines HostTypes::constructor_form(TypeId type, uint32_t constructor) {
  const std::vector<std::string> theirs = prefixed("host.", field_names(type, constructor));
  std::vector<std::string> ours;
  ours.reserve(theirs.size());
  for (uint32_t position = 0; position < theirs.size(); ++position)
    ours.push_back(types_.member(type, constructor, position).name);
  Lines out;
  out.add("{}", members_alias(types_.name(type), ours));
  out.add("static auto tie(auto& host) -> decltype(std::tie({0})) {{ return std::tie({0}); }}",
          fmt::join(theirs, ", "));
  return out;
}

Lines HostTypes::forms() {
  Lines out;
  for (const TypeId type : order_) {
    const std::string& own_name = types_.name(type);
    const std::vector<std::string>& constructors = data_.at(type).constructors;
    std::vector<std::string> parts;
    const auto add_part = [&](Lines body) {
      parts.push_back(fmt::format("{}form{}", own_name, parts.size()));
      out.block("struct " + parts.back(), std::move(body), ";");
    };
    if (types_.is_scalar(type)) {
      Lines body;
      body.add("template <class Host>");
      body.add("static constexpr auto all() -> decltype(std::array{{{0}}}) {{ return {{{0}}}; }}",
               fmt::join(prefixed("Host::", constructors), ", "));
      add_part(std::move(body));
    } else {
      for (uint32_t i = 0; i < constructors.size(); ++i) add_part(constructor_form(type, i));
    }
    out.add("inline lola::host::{}<{}> host_form(const {}*) {{ return {{}}; }}",
            types_.is_scalar(type) ? "Enumeration"
            : parts.size() == 1    ? "Record"
                                   : "Sum",
            fmt::join(parts, ", "), own_name);
    out.gap();
  }
  return shielded_from_macros(spelled_names(), std::move(out));
}

std::vector<std::string> HostTypes::spelled_names() const {
  std::vector<std::string> names;
  for (const auto& [type, data] : data_) {
    names.push_back(data.name);
    names.insert(names.end(), data.constructors.begin(), data.constructors.end());
  }
  return names;
}

}  // namespace lolac::codegen
