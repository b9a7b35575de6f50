#include "traces/model.h"

#include <deque>

#include "core/shapes.h"
#include "formats/json_writer.h"
#include "lola/render.h"

namespace lola::testing {
namespace {

template <class T>
const T& kept(T value) {
  static std::deque<T> all;
  return all.emplace_back(std::move(value));
}

void reset_value(void* value) { *static_cast<Value*>(value) = {}; }

// A box that holds the part at its `position`.
struct PartShape : Shape {
  size_t offset;
};

constexpr BoxOps kPartOps{
    [](const Shape& box, void* object) {
      std::vector<Value>& parts = static_cast<Value*>(object)->parts;
      parts.resize(std::max(parts.size(), box.position + 1));
      return at(&(parts[box.position] = {}), static_cast<const PartShape&>(box).offset);
    },
    [](const Shape& box, const void* object) {
      const Value& part = static_cast<const Value*>(object)->parts.at(box.position);
      return at(&part, static_cast<const PartShape&>(box).offset);
    }};

const Shape* part(Type type, size_t position) {
  const Shape box{.kind = Kind::Box,
                  .name = type.shape->name,
                  .value = type.shape,
                  .box = &kPartOps,
                  .position = position};
  return &kept(PartShape{box, type.offset});
}

constexpr CollectionOps kEntryOps{
    [](const void* value) { return static_cast<const Value*>(value)->parts.size(); },
    [](void* value, CollectionOps::Filler fill, void* state) {
      Value& entry = static_cast<Value*>(value)->parts.emplace_back();
      fill(state, &entry, &entry);
    },
    [](const void* value, CollectionOps::Visitor visit, void* state) {
      for (const Value& entry : static_cast<const Value*>(value)->parts)
        visit(state, &entry, &entry);
    }};

Type collection(Kind kind, std::string_view name, const Shape* key, const Shape* value) {
  return {&kept(Shape{kind, name, {}, key, value, reset_value, &kEntryOps})};
}

Type sum(Kind kind, std::string_view name, const std::vector<Constructor>& constructors) {
  std::vector<Variant> variants;
  for (const Constructor& constructor : constructors) {
    std::vector<Field> fields;
    fields.reserve(constructor.members.size());
    for (const Member& member : constructor.members) {
      fields.push_back({member.name, {part(member.type, fields.size())}});
    }
    variants.push_back({constructor.name, kept(fields)});
  }
  return {
      &kept(Shape{.kind = kind, .name = name, .variants = kept(variants), .reset = reset_value})};
}

}  // namespace

constexpr Type kBool{&kBoolShape, offsetof(Value, flag)};
constexpr Type kInt{&kIntShape, offsetof(Value, integer)};
constexpr Type kDouble{&kDoubleShape, offsetof(Value, number)};
constexpr Type kString{&kStringShape, offsetof(Value, text)};

Type data(std::string_view name, const std::vector<Constructor>& constructors) {
  return sum(Kind::Data, name, constructors);
}

Type tuple(const std::vector<Type>& types) {
  Constructor only;
  for (const Type& type : types) only.members.push_back({"", type});
  return sum(Kind::Tuple, "a tuple", {only});
}

Type maybe(Type type) { return sum(Kind::Maybe, "Maybe", {{"Nothing"}, {"Just", {{"", type}}}}); }

Type maybe_in_place(Type type) {
  const std::vector<Variant> variants{{"Nothing"}, {"Just", kept(std::vector<Field>{{"", type}})}};
  return {&kept(Shape{Kind::Maybe, "Maybe", kept(variants), nullptr, nullptr, reset_value})};
}

Type list(Type element) { return collection(Kind::List, "a list", part(element, 0), nullptr); }
Type set(Type element) { return collection(Kind::Set, "Set", part(element, 0), nullptr); }
Type map(Type key, Type value) {
  return collection(Kind::Map, "Map", part(key, 0), part(value, 1));
}
Type boxed(Type type) { return {part(type, 0)}; }

Type level() { return data("Level", {{"Low"}, {"High"}}); }

Type point() {
  const auto& fields = kept(std::vector<Field>{{"x", kInt}, {"label", boxed(maybe(kString))}});
  return {&kept(Shape{Kind::Data, "Point", kept(std::vector<Variant>{{"Point", fields}})})};
}

Type command() {
  return data("Command", {{"Stop"},
                          {"Move", {{"", point()}}},
                          {"Turn", {{"", kInt}, {"", kBool}}},
                          {"Say", {{"text", kString}}}});
}

Inputs::Inputs(const std::vector<Member>& members) {
  for (auto [name, type] : members) {
    const size_t index = inputs_.size();
    Input input{name, {type.shape, index * sizeof(Value) + type.offset}};
    if (name.ends_with('?')) {
      input.path.remove_suffix(1);
      input.is_absent = {&kBoolShape, offsetof(Event, is_absent) + index};
    }
    inputs_.push_back(input);
  }
}

std::string Inputs::describe(const Event& event) const {
  std::string text;
  for (size_t i = 0; i < inputs_.size(); ++i) {
    if (i > 0) text += ' ';
    if (event.is_absent[i]) {
      text += "absent";
    } else {
      append_json(text, *inputs_[i].slot.shape, at(&event, inputs_[i].slot.offset));
    }
  }
  return text;
}

}  // namespace lola::testing
