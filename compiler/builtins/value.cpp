#include "builtins/value.h"

#include <algorithm>

#include "lola/map.h"
#include "lola/trace.h"

namespace lolac {
namespace {

// Applies `on_scalars` to two values of one scalar type, or `on_parts` to the parts of others.
template <class Scalars, class Parts>
auto relate(const Value& a, const Value& b, Scalars on_scalars, Parts on_parts) {
  if (a.is<bool>()) return on_scalars(a.as<bool>(), b.as<bool>());
  if (a.is<Int>()) return on_scalars(a.as<Int>(), b.as<Int>());
  if (a.is<double>()) return on_scalars(a.as<double>(), b.as<double>());
  if (a.is<String>()) return on_scalars(a.as<String>(), b.as<String>());
  if (a.is<Record>() && a.as<Record>().tag != b.as<Record>().tag) {
    return on_scalars(a.as<Record>().tag, b.as<Record>().tag);
  }
  return on_parts(parts_of(a), parts_of(b));
}

}  // namespace

Value::Value(ValueMap value) : held_(std::make_shared<const ValueMap>(std::move(value))) {}
Value::Value(lola::Trace value) : held_(std::make_shared<const lola::Trace>(std::move(value))) {}

Value Value::empty_map() { return ValueMap(); }

int Value::compare(const Value& other) const {
  return relate(
      *this, other, [](const auto& a, const auto& b) { return lola::compare(a, b); },
      [](const ValueList& a, const ValueList& b) { return a.compare(b); });
}

bool Value::equal(const Value& other) const {
  if (count_of(*this) != count_of(other)) return false;
  return relate(
      *this, other, [](const auto& a, const auto& b) { return lola::equal(a, b); },
      [](const ValueList& a, const ValueList& b) { return a.equal(b); });
}

bool Value::at_most(const Value& other) const {
  return is<double>() ? as<double>() <= other.as<double>() : compare(other) <= 0;
}

bool Value::identical(const Value& other) const {
  if (held_.index() != other.held_.index()) return false;
  if (is<ValueMap>()) return as<ValueMap>().identical(other.as<ValueMap>());
  return relate(
      *this, other, [](const auto& a, const auto& b) { return lola::identical(a, b); },
      [](const ValueList& a, const ValueList& b) { return a.identical(b); });
}

bool Value::is_interchangeable(const Value& other) const {
  if (count_of(*this) != count_of(other)) return false;
  if (identical(other)) return true;
  return relate(
      *this, other, [](const auto& a, const auto& b) { return lola::identical(a, b); },
      [](const ValueList& a, const ValueList& b) {
        return std::ranges::equal(a, b, &Value::is_interchangeable);
      });
}

uint64_t Value::hash() const {
  if (is<bool>()) return lola::hash(as<bool>());
  if (is<Int>()) return lola::hash(as<Int>());
  if (is<double>()) return lola::hash(as<double>());
  if (is<String>()) return lola::hash(as<String>());
  return lola::combine_hashes(is<Record>() ? as<Record>().tag : 0, parts_of(*this).hash());
}

ValueList parts_of(const Value& value) {
  if (value.is<ValueList>()) return value.as<ValueList>();
  ValueList parts;
  if (value.is<Record>()) {
    parts = value.as<Record>().fields;
    parts.narrow(0, std::ranges::find_if(parts, &Value::is_blank) - parts.begin());
  } else if (value.is<ValueMap>()) {
    for (const auto& entry : value.as<ValueMap>().entries()) {
      parts.push_back(entry.key);
      parts.push_back(entry.value);
    }
  }
  return parts;
}

size_t count_of(const Value& value) {
  if (value.is<ValueList>()) return value.as<ValueList>().size();
  return value.is<ValueMap>() ? value.as<ValueMap>().size() : 0;
}

}  // namespace lolac
