#include "codegen/cpp_data.h"

#include <fmt/ranges.h>

#include <cmath>

namespace lolac::codegen {
namespace {

constexpr size_t kLongestInlineText = 1000;

std::string int_literal(Int value) {
  if (value == INT64_MIN) return "lola::kMinInt";
  return fmt::format("{}L", value);
}

std::string double_literal(double value) {
  if (std::isnan(value)) return "lola::kNaN";
  if (std::isinf(value)) return value > 0 ? "lola::kInfinity" : "-lola::kInfinity";
  const std::string digits = fmt::format("{}", value);
  return digits.find_first_of(".e") == std::string::npos ? digits + ".0" : digits;
}

std::string slot_at(std::string_view shape, std::string_view owner, std::string_view member) {
  return fmt::format("{{&{}, __builtin_offsetof({}, {})}}", shape, owner, member);
}

}  // namespace

std::string CppData::shape(TypeId type) {
  const TypeKind kind = types_.table[type].kind;
  if (kind == TypeKind::Bool || kind == TypeKind::Int || kind == TypeKind::Double ||
      kind == TypeKind::String) {
    return fmt::format("lola::k{}Shape", name_of(kind));
  }
  const auto [entry, is_new] = shapes_.try_emplace(types_.name(type));
  if (!is_new) return entry->second;
  const std::string stem = namer_.stem(types_.table.show(type));
  entry->second = stem + "_shape";
  shape_declarations_.add("extern const lola::Shape {};", entry->second);
  const std::string parts = describe(type, stem);
  shape_definitions_.add("constinit const lola::Shape {}{{{}}};", entry->second, parts);
  return entry->second;
}

std::string CppData::slot(TypeId type, std::string_view owner, std::string_view member) {
  return slot_at(shape(type), owner, member);
}

std::string CppData::describe(TypeId id, const std::string& stem) {
  const Type& type = types_.table[id];
  const std::string_view kind = types_.table.is_maybe(id)      ? "Maybe"
                                : type.kind == TypeKind::Data  ? "Data"
                                : type.kind == TypeKind::Tuple ? "Tuple"
                                : type.kind == TypeKind::List  ? "List"
                                                               : name_of(type.kind);
  const std::string head =
      fmt::format(".kind = lola::Shape::Kind::{}, .name = {}", kind, quote(types_.table.show(id)));
  const std::string reset = fmt::format(".reset = lola::reset<{}>", types_.name(id));
  if (type.kind == TypeKind::Data || type.kind == TypeKind::Tuple) {
    return fmt::format("{}, .variants = {}, {}", head, describe_variants(id, stem), reset);
  }
  std::string shapes = ".key = &" + shape(type.arguments[0]);
  std::string arguments = types_.name(type.arguments[0]);
  if (type.kind == TypeKind::Map) {
    shapes += ", .value = &" + shape(type.arguments[1]);
    arguments += ", " + types_.name(type.arguments[1]);
  }
  return fmt::format("{}, {}, {}, .collection = &lola::k{}Ops<{}>", head, shapes, reset, kind,
                     arguments);
}

std::string CppData::describe_variants(TypeId type, const std::string& stem) {
  std::vector<std::string> variants;
  for (const Constructor& constructor : types_.table.constructors(type)) {
    Lines fields;
    for (uint32_t i = 0; i < constructor.fields.size(); ++i) {
      const CppTypes::Member& member = types_.member(type, variants.size(), i);
      const std::string where = slot_at(member.is_boxed ? box_shape(member) : shape(member.type),
                                        types_.name(type), member.name);
      fields.add("{{{}, {}}},",
                 quote(constructor.field_names.empty() ? "" : constructor.field_names[i]), where);
    }
    std::string name = "{}";
    if (!fields.empty()) {
      name = namer_.stem(stem + " " + constructor.name) + "_fields";
      shape_definitions_.block(fmt::format("constinit const lola::Field {}[] =", name),
                               std::move(fields), ";");
    }
    variants.push_back(fmt::format("{{{}, {}}}", quote(constructor.name), name));
  }
  shape_definitions_.add("constinit const lola::Variant {}_variants[] = {{{}}};", stem,
                         fmt::join(variants, ", "));
  return stem + "_variants";
}

std::string CppData::box_shape(const CppTypes::Member& member) {
  const auto [entry, is_new] = shapes_.try_emplace(types_.member_type(member));
  if (!is_new) return entry->second;
  const std::string name = types_.table.show(member.type);
  entry->second = namer_.stem("boxed " + name) + "_shape";
  shape_declarations_.add("extern const lola::Shape {};", entry->second);
  const std::string content = shape(member.type);
  shape_definitions_.add(
      "constinit const lola::Shape {}{{.kind = lola::Shape::Kind::Box, .name = {}, .value = &{}, "
      ".box = "
      "&lola::kBoxOps<{}>}};",
      entry->second, quote(name), content, types_.name(member.type));
  return entry->second;
}

std::string CppData::constant(TypeId type, const Value& value) {
  return spell(type, value, "constants(now).");
}

bool CppData::is_literal(TypeId type, const Value& value) {
  return constant(type, value) == spell(type, value, "");
}

std::string CppData::spell(TypeId type, const Value& value, std::string_view table_owner) {
  const auto in_table = [&](const std::string& initializer) {
    return std::string(table_owner) + table(type, initializer);
  };
  if (value.is<bool>()) return value.as<bool>() ? "true" : "false";
  if (value.is<Int>()) return int_literal(value.as<Int>());
  if (value.is<double>()) return double_literal(value.as<double>());
  if (value.is<String>()) {
    const std::string_view text = value.as<String>().view();
    if (text.size() <= kLongestInlineText) return quote(text) + "_s";
    return in_table(
        fmt::format("lola::String(std::string_view({}, {}))", quote(text), text.size()));
  }
  if (!value.is<Record>())
    return count_of(value) == 0 ? types_.name(type) + "{}" : in_table(collection(type, value));

  const Record& record = value.as<Record>();
  std::vector<std::string> fields;
  for (const TypeId field : types_.table.constructors(type)[record.tag].fields) {
    fields.push_back(spell(field, record.fields[fields.size()], table_owner));
  }
  return types_.construct(type, record.tag, std::move(fields));
}

std::string CppData::collection(TypeId id, const Value& value) {
  const Type& type = types_.table[id];
  const ValueList parts = parts_of(value);
  const size_t stride = type.kind == TypeKind::List ? 1 : 2;
  std::vector<std::string> columns;
  for (const TypeId element : type.arguments) {
    std::vector<std::string> column;
    for (size_t i = columns.size(); i < parts.size(); i += stride)
      column.push_back(spell(element, parts[i], ""));
    columns.push_back(
        fmt::format("List<{}>::of_array({{{}}})", types_.name(element), fmt::join(column, ", ")));
  }
  return type.kind == TypeKind::List ? columns[0]
                                     : fmt::format("lola::map_of({})", fmt::join(columns, ", "));
}

std::string CppData::table(TypeId type, const std::string& initializer) {
  const auto [entry, is_new] =
      tables_.try_emplace(initializer, fmt::format("table{}", tables_.size() + 1));
  if (is_new)
    table_definitions_.add("const {} {} = {};", types_.name(type), entry->second, initializer);
  return entry->second;
}

Lines CppData::definitions() {
  Lines out;
  for (Lines* part : {&shape_declarations_, &shape_definitions_}) {
    out.append(std::move(*part));
    out.gap();
  }
  if (!has_tables()) return out;
  table_definitions_.add("[[gnu::cold]] Constants() {{}}");
  out.block("struct Constants", std::move(table_definitions_), ";");
  Lines lookup;
  lookup.add("return *static_cast<const Constants*>(now.context.constants.get());");
  out.block("const Constants& constants(const auto& now)", std::move(lookup));
  return out;
}

}  // namespace lolac::codegen
