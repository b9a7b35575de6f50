#pragma once

// Shapes made at run time for one dynamic Value, so that a test states a type in a line.

#include <string>
#include <vector>

#include "lola/shape.h"
#include "lola/string.h"

namespace lola::testing {

// A value of any type. Its parts are in boxes.
struct Value {
  Tag tag = 0;
  bool flag = false;
  Int integer = 0;
  double number = 0;
  String text;
  std::vector<Value> parts;
};

// A type, and where it lies in a Value.
using Type = Slot;

struct Member {
  std::string_view name;
  Type type;
};

struct Constructor {
  std::string_view name;
  std::vector<Member> members;
};

extern const Type kBool;
extern const Type kInt;
extern const Type kDouble;
extern const Type kString;

Type data(std::string_view name, const std::vector<Constructor>& constructors);
Type tuple(const std::vector<Type>& types);
Type maybe(Type type);
// With the value in place, as compiled code has it. The value must have no use for the tag.
Type maybe_in_place(Type type);
Type list(Type element);
// These keep their entries in the order of arrival.
Type set(Type element);
Type map(Type key, Type value);
Type boxed(Type type);

// data Level = Low | High
Type level();
// data Point = Point { x :: Int, label :: Maybe String }, with its fields in place.
Type point();
// data Command = Stop | Move Point | Turn Int Bool | Say { text :: String }
Type command();

inline constexpr size_t kMostInputs = 12;

struct Event {
  Value values[kMostInputs];
  bool is_absent[kMostInputs] = {};
};

// The inputs of an Event. A name that ends in `?` may be absent.
class Inputs {
 public:
  Inputs(std::initializer_list<Member> members) : Inputs(std::vector(members)) {}
  explicit Inputs(const std::vector<Member>& members);

  Schema schema() const { return inputs_; }
  // The values as JSON, with spaces between them.
  std::string describe(const Event& event) const;

 private:
  std::vector<Input> inputs_;
};

}  // namespace lola::testing
