#pragma once

// What readers and writers ask of a Shape.

#include <algorithm>
#include <cstring>
#include <utility>

#include "lola/shape.h"

namespace lola {

using Kind = Shape::Kind;

inline void* at(void* object, size_t offset) { return static_cast<char*>(object) + offset; }
inline const void* at(const void* object, size_t offset) {
  return static_cast<const char*>(object) + offset;
}

inline const Shape& unboxed(const Shape& shape) {
  return shape.kind == Kind::Box ? unboxed(*shape.value) : shape;
}

// The object inside any boxes, fresh and ready to be written.
inline void* open_boxes(const Shape& shape, void* object) {
  if (shape.kind != Kind::Box) return object;
  return open_boxes(*shape.value, shape.box->open(shape, object));
}

inline const void* view_boxes(const Shape& shape, const void* object) {
  if (shape.kind != Kind::Box) return object;
  return view_boxes(*shape.value, shape.box->view(shape, object));
}

inline constexpr Tag kNothing = 0;
inline constexpr Tag kJust = 1;

inline Tag tag_of(const Shape& shape, const void* object) {
  Tag tag = 0;
  if (shape.variants.size() > 1) std::memcpy(&tag, object, sizeof tag);
  return tag;
}

// Leaves the variant's fields for the caller to fill.
inline void select_variant(const Shape& shape, void* object, Tag tag) {
  if (shape.variants.size() == 1) return;
  if (shape.reset != nullptr) shape.reset(object);
  std::memcpy(object, &tag, sizeof tag);
}

inline const Slot& just_slot(const Shape& maybe) { return maybe.variants[kJust].fields[0].slot; }

inline bool is_maybe(const Shape& shape) { return unboxed(shape).kind == Kind::Maybe; }

inline void set_nothing(const Shape& shape, void* object) {
  select_variant(unboxed(shape), open_boxes(shape, object), kNothing);
}

inline bool may_be_absent(const Input& input) { return input.is_absent.shape != nullptr; }

inline bool is_absent(const Input& input, const void* event) {
  const Slot& mark = input.is_absent;
  return may_be_absent(input) &&
         *static_cast<const bool*>(view_boxes(*mark.shape, at(event, mark.offset)));
}

inline void set_bool(const Slot& slot, void* object, bool value) {
  *static_cast<bool*>(open_boxes(*slot.shape, at(object, slot.offset))) = value;
}

inline bool has_named_fields(const Variant& variant) {
  return !variant.fields.empty() && !variant.fields[0].name.empty();
}

inline bool is_record(const Shape& shape) {
  return shape.kind == Kind::Data && shape.variants.size() == 1 &&
         has_named_fields(shape.variants[0]);
}

inline bool is_enumeration(const Shape& shape) {
  const auto is_bare = [](const Variant& variant) { return variant.fields.empty(); };
  return shape.kind == Kind::Data && std::ranges::all_of(shape.variants, is_bare);
}

inline bool is_either(const Shape& shape) {
  const auto is = [&](Tag tag, std::string_view name) {
    const Variant& variant = shape.variants[tag];
    return variant.name == name && variant.fields.size() == 1 && !has_named_fields(variant);
  };
  return shape.variants.size() == 2 && is(0, "Left") && is(1, "Right");
}

// One constructor around one unnamed field, which every format writes bare.
inline bool is_wrapper(const Shape& shape) {
  return shape.kind == Kind::Data && shape.variants.size() == 1 &&
         shape.variants[0].fields.size() == 1 && !has_named_fields(shape.variants[0]);
}

inline bool is_primitive(const Shape& shape) {
  const Kind kind = unboxed(shape).kind;
  return kind == Kind::Bool || kind == Kind::Int || kind == Kind::Double || kind == Kind::String;
}

// Whether no value of the type is a JSON array or object.
inline bool is_scalar(const Shape& boxed) {
  const Shape& shape = unboxed(boxed);
  if (shape.kind == Kind::Maybe) return is_scalar(*just_slot(shape).shape);
  return is_primitive(shape) || is_enumeration(shape);
}

template <class Visit>
void for_each_entry(const Shape& shape, const void* collection, Visit visit) {
  const auto call = [](void* state, const void* key, const void* value) {
    (*static_cast<Visit*>(state))(key, value);
  };
  shape.collection->for_each(collection, call, &visit);
}

template <class Fill>
void add_entry(const Shape& shape, void* collection, Fill fill) {
  const auto call = [](void* state, void* key, void* value) {
    (*static_cast<Fill*>(state))(key, value);
  };
  shape.collection->add(collection, call, &fill);
}

}  // namespace lola
