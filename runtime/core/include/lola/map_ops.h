#pragma once

// The built-in operations on sets and maps. One that takes a map by value updates it in place.

#include "lola/fault.h"
#include "lola/map.h"
#include "lola/maybe.h"
#include "lola/shape.h"

namespace lola {

[[noreturn]] void fail_missing_key(const Shape& shape, const void* key, Site site);

// The look-ups also serve a table of instances.

template <class Key, class Table>
bool member(const Key& key, const Table& table) {
  return table.find(key) != nullptr;
}

template <class Key, class Table>
auto get(const Key& key, const Table& table, const Shape& key_shape, Site site) {
  const auto* value = table.find(key);
  if (value == nullptr) fail_missing_key(key_shape, &key, site);
  return *value;
}

template <class Key, class Table>
auto lookup(const Key& key, const Table& table) {
  const auto* value = table.find(key);
  return value != nullptr ? just(*value) : decltype(just(*value)){};
}

template <class Key, class Table, class Fallback>
auto get_or(Fallback fallback, const Key& key, const Table& table) -> decltype(fallback()) {
  if (const auto* value = table.find(key)) return *value;
  return fallback();
}

// For constants; a set needs no values.
template <class Key, class Value = Unit>
Map<Key, Value> map_of(const List<Key>& keys, const List<Value>& values = {}) {
  Map<Key, Value> map;
  for (size_t i = 0; i < keys.size(); ++i)
    map.insert(keys[i], values.empty() ? Value{} : values[i]);
  return map;
}

template <class Key, class Value>
Map<Key, Value> insert(const Key& key, Value value, Map<Key, Value> map) {
  map.insert(key, std::move(value));
  return map;
}

template <class Key>
Set<Key> insert(const Key& key, Set<Key> set) {
  set.insert(key, {});
  return set;
}

template <class Key, class Value, class Fresh, class Revise>
Map<Key, Value> upsert(const Key& key, Fresh fresh, Revise revise, Map<Key, Value> map) {
  map.upsert(key, fresh, revise);
  return map;
}

template <class Key, class Value>
Map<Key, Value> erase(const Key& key, Map<Key, Value> map) {
  map.erase(key);
  return map;
}

template <class Key, class Value>
List<Key> keys(const Map<Key, Value>& map) {
  return map.template ascending<Key>([](const Key& key, const Value& /*value*/) { return key; });
}

template <class Key, class Value>
List<Value> values(const Map<Key, Value>& map) {
  return map.template ascending<Value>(
      [](const Key& /*key*/, const Value& value) { return value; });
}

template <class Key, class Value, class Function>
auto map_entries(Function function, const Map<Key, Value>& map) {
  auto list = List<std::invoke_result_t<Function, Key, Value>>::with_capacity(map.size());
  for (const auto& [key, value] : map.entries()) list.push_back(function(key, value));
  return list;
}

template <class Key, class Value, class Function>
auto map_values(Function function, const Map<Key, Value>& map) {
  Map<Key, std::invoke_result_t<Function, Key, Value>> mapped;
  for (const auto& [key, value] : map.entries()) mapped.insert(key, function(key, value));
  return mapped;
}

template <class Key, class Value, class Predicate>
Map<Key, Value> restrict(Predicate keeps, const Map<Key, Value>& map) {
  Map<Key, Value> kept;
  for (const auto& [key, value] : map.entries()) {
    if (keeps(key, value)) kept.insert(key, value);
  }
  return kept;
}

template <class Key, class Value, class Predicate>
Map<Key, Value> restrict_keys(Predicate keeps, const Map<Key, Value>& map) {
  return restrict([&](const Key& key, const Value& /*value*/) { return keeps(key); }, map);
}

// These three cost the size of the smaller operand. Where both have a key, the left one's value
// wins.

template <class Key, class Value>
Map<Key, Value> unite(Map<Key, Value> left, Map<Key, Value> right) {
  if (left.size() < right.size()) {
    for (const auto& [key, value] : left.unordered_entries()) right.insert(key, value);
    return right;
  }
  for (const auto& [key, value] : right.unordered_entries()) {
    if (!member(key, left)) left.insert(key, value);
  }
  return left;
}

template <class Key, class Value>
Map<Key, Value> intersect(const Map<Key, Value>& left, const Map<Key, Value>& right) {
  Map<Key, Value> common;
  for (const auto& entry : (left.size() < right.size() ? left : right).unordered_entries()) {
    if (!member(entry.key, right)) continue;
    if (const Value* value = left.find(entry.key)) common.insert(entry.key, *value);
  }
  return common;
}

template <class Key, class Value>
Map<Key, Value> difference(Map<Key, Value> left, const Map<Key, Value>& right) {
  for (const auto& entry : (left.size() < right.size() ? left : right).unordered_entries()) {
    if (member(entry.key, right)) left.erase(entry.key);
  }
  return left;
}

}  // namespace lola
