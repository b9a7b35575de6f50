#pragma once

#include <memory>
#include <variant>

#include "lola/list.h"
#include "lola/string.h"

namespace lola {
template <class Key, class Value>
class Map;
struct Trace;
}  // namespace lola

namespace lolac {

using lola::Int;
using lola::String;

class Value;
using ValueList = lola::List<Value>;
using ValueMap = lola::Map<Value, Value>;  // a set is a map to blank values

// A tuple, or a value of a data type. Blank fields may pad the end.
struct Record {
  lola::Tag tag = 0;
  ValueList fields;
};

// Any value of the language, for constants and for the interpreter.
class Value {
 public:
  Value() = default;
  // NOLINTBEGIN(google-explicit-constructor): a Value is any one of these
  Value(bool value) : held_(value) {}
  Value(Int value) : held_(value) {}
  Value(double value) : held_(value) {}
  Value(String value) : held_(std::move(value)) {}
  Value(ValueList value) : held_(std::move(value)) {}
  Value(Record value) : held_(std::move(value)) {}
  Value(ValueMap value);
  Value(lola::Trace value);
  // NOLINTEND(google-explicit-constructor)
  Value(const void*) = delete;

  static Value empty_map();
  static Value nothing() { return Record{}; }
  static Value just(Value value) { return Record{1, ValueList::of(std::move(value))}; }

  template <class T>
  bool is() const {
    return std::holds_alternative<Stored<T>>(held_);
  }

  template <class T>
  const T& as() const {
    if constexpr (std::is_same_v<Stored<T>, T>) {
      return std::get<T>(held_);
    } else {
      return *std::get<Stored<T>>(held_);
    }
  }

  bool is_blank() const { return is<std::monostate>(); }

  int compare(const Value& other) const;
  bool equal(const Value& other) const;
  bool at_most(const Value& other) const;
  bool identical(const Value& other) const;
  uint64_t hash() const;

  // Equal in every bit, so that either may stand for the other.
  bool is_interchangeable(const Value& other) const;

 private:
  // Maps and traces sit behind a pointer, which keeps their heavy headers out of this one.
  template <class T>
  using Stored = std::conditional_t<std::is_same_v<T, ValueMap> || std::is_same_v<T, lola::Trace>,
                                    std::shared_ptr<const T>, T>;

  std::variant<std::monostate, bool, Int, double, String, ValueList, Record, Stored<ValueMap>,
               Stored<lola::Trace>>
      held_;
};

// The elements of a list, the fields of a record, or a map's keys and values in turn.
ValueList parts_of(const Value& value);

// The number of elements of a list, set or map; 0 for anything else.
size_t count_of(const Value& value);

}  // namespace lolac
