#include "builtins/value_shapes.h"

#include "lola/collection_shapes.h"
#include "lola/map.h"
#include "lola/render.h"

namespace lolac {
namespace {

using Kind = lola::Shape::Kind;

// A Value seen as the T inside it.
template <class T>
constexpr lola::BoxOps kHolding{[](const lola::Shape& /*box*/, void* object) -> void* {
                                  Value& value = *static_cast<Value*>(object);
                                  value = T{};
                                  return const_cast<T*>(&value.as<T>());
                                },
                                [](const lola::Shape& /*box*/, const void* object) -> const void* {
                                  // What was never filled in has its default, as in a struct.
                                  static const T kDefault{};
                                  const Value& value = *static_cast<const Value*>(object);
                                  return value.is_blank() ? &kDefault : &value.as<T>();
                                }};

const lola::BoxOps& holder_of(TypeKind kind) {
  switch (kind) {
    case TypeKind::Bool:
      return kHolding<bool>;
    case TypeKind::Int:
      return kHolding<Int>;
    case TypeKind::Double:
      return kHolding<double>;
    case TypeKind::String:
      return kHolding<String>;
    case TypeKind::List:
      return kHolding<ValueList>;
    case TypeKind::Set:
    case TypeKind::Map:
      return kHolding<ValueMap>;
    default:
      return kHolding<Record>;
  }
}

}  // namespace

const lola::Shape& ValueShapes::of(TypeId type) {
  const auto [entry, is_new] = boxes_.try_emplace(type, lola::Shape{Kind::Box});
  lola::Shape& box = entry->second;
  if (is_new) {
    box.name = names_.emplace_back(types_.show(type));
    box.box = &holder_of(types_[type].kind);
    box.value = &content(type, box.name);
  }
  return box;
}

const lola::Shape& ValueShapes::content(TypeId type, std::string_view name) {
  const Type& described = types_[type];
  const auto collection = [&](Kind kind, void (*reset)(void*), const lola::CollectionOps& ops) {
    const lola::Shape* value = kind == Kind::Map ? &of(described.arguments[1]) : nullptr;
    return lola::Shape{kind, name, {}, &of(described.arguments[0]), value, reset, &ops};
  };
  switch (described.kind) {
    case TypeKind::Bool:
      return lola::kBoolShape;
    case TypeKind::Int:
      return lola::kIntShape;
    case TypeKind::Double:
      return lola::kDoubleShape;
    case TypeKind::String:
      return lola::kStringShape;
    case TypeKind::List:
      return contents_.emplace_back(
          collection(Kind::List, lola::reset<ValueList>, lola::kListOps<Value>));
    case TypeKind::Set:
      return contents_.emplace_back(
          collection(Kind::Set, lola::reset<ValueMap>, lola::kMapOps<Value, Value, false>));
    case TypeKind::Map:
      return contents_.emplace_back(
          collection(Kind::Map, lola::reset<ValueMap>, lola::kMapOps<Value, Value>));
    default: {
      const Kind kind = described.kind == TypeKind::Tuple ? Kind::Tuple
                        : types_.is_maybe(type)           ? Kind::Maybe
                                                          : Kind::Data;
      return contents_.emplace_back(lola::Shape{
          .kind = kind, .name = name, .variants = variants(type), .reset = lola::reset<Record>});
    }
  }
}

std::span<const lola::Variant> ValueShapes::variants(TypeId type) {
  std::vector<lola::Variant>& variants = variants_.emplace_back();
  for (const Constructor& constructor : types_.constructors(type)) {
    std::vector<lola::Field>& fields = fields_.emplace_back();
    const size_t count = constructor.fields.size();
    for (size_t i = 0; i < count; ++i) {
      const bool is_named = !constructor.field_names.empty();
      fields.push_back({is_named ? constructor.field_names[i] : std::string_view(),
                        field(i, count, constructor.fields[i])});
    }
    variants.push_back({constructor.name, fields});
  }
  return variants;
}

lola::Slot ValueShapes::field(size_t position, size_t count, TypeId type) {
  static constexpr lola::BoxOps kFieldOps{
      [](const lola::Shape& box, void* object) -> void* {
        ValueList& fields = static_cast<Record*>(object)->fields;
        while (fields.size() < static_cast<const FieldShape&>(box).count) fields.push_back({});
        return fields.unshared() + box.position;
      },
      [](const lola::Shape& box, const void* object) -> const void* {
        return &static_cast<const Record*>(object)->fields[box.position];
      }};
  const lola::Shape& value = of(type);
  const lola::Shape box{.kind = Kind::Box,
                        .name = value.name,
                        .value = &value,
                        .box = &kFieldOps,
                        .position = position};
  return {&field_shapes_.emplace_back(FieldShape{box, count}), 0};
}

std::string ValueShapes::show(TypeId type, const Value& value) {
  return lola::show_value(of(type), &value);
}

}  // namespace lolac
