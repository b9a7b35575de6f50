#pragma once

#include <deque>
#include <map>
#include <string>
#include <vector>

#include "builtins/value.h"
#include "lola/shape.h"
#include "support/type.h"

namespace lolac {

// Shapes through which the runtime reads and writes a Value of a given type.
class ValueShapes {
 public:
  explicit ValueShapes(TypeTable& types) : types_(types) {}

  const lola::Shape& of(TypeId type);

  // One of `count` Values in a Record.
  lola::Slot field(size_t position, size_t count, TypeId type);

  std::string show(TypeId type, const Value& value);

 private:
  struct FieldShape : lola::Shape {
    size_t count;
  };

  const lola::Shape& content(TypeId type, std::string_view name);
  std::span<const lola::Variant> variants(TypeId type);

  TypeTable& types_;
  std::map<TypeId, lola::Shape> boxes_;
  // What the shapes point at.
  std::deque<lola::Shape> contents_;
  std::deque<FieldShape> field_shapes_;
  std::deque<std::vector<lola::Field>> fields_;
  std::deque<std::vector<lola::Variant>> variants_;
  std::deque<std::string> names_;
};

}  // namespace lolac
