#pragma once

// What a Shape needs to read and write the runtime's containers.

#include "lola/list.h"
#include "lola/shape.h"

namespace lola {

template <class Key, class Value>
class Map;

template <class T>
void reset(void* object) {
  *static_cast<T*>(object) = T{};
}

template <class Container>
size_t size_of(const void* container) {
  return static_cast<const Container*>(container)->size();
}

template <class T>
inline constexpr CollectionOps kListOps{
    size_of<List<T>>,
    [](void* list, CollectionOps::Filler fill, void* state) {
      T element{};
      fill(state, &element, nullptr);
      static_cast<List<T>*>(list)->push_back(std::move(element));
    },
    [](const void* list, CollectionOps::Visitor visit, void* state) {
      for (const T& element : *static_cast<const List<T>*>(list)) visit(state, &element, nullptr);
    }};

template <bool HasValues, class Entry>
void visit_entries(const List<Entry>& entries, CollectionOps::Visitor visit, void* state) {
  for (const Entry& entry : entries) visit(state, &entry.key, HasValues ? &entry.value : nullptr);
}

template <class Key, class Value, bool HasValues = true>
inline constexpr CollectionOps kMapOps{
    size_of<Map<Key, Value>>,
    [](void* map, CollectionOps::Filler fill, void* state) {
      Key key{};
      Value value{};
      fill(state, &key, HasValues ? &value : nullptr);
      static_cast<Map<Key, Value>*>(map)->insert(key, std::move(value));
    },
    [](const void* map, CollectionOps::Visitor visit, void* state) {
      visit_entries<HasValues>(static_cast<const Map<Key, Value>*>(map)->entries(), visit, state);
    },
    [](const void* map, CollectionOps::Visitor visit, void* state) {
      visit_entries<HasValues>(static_cast<const Map<Key, Value>*>(map)->unordered_entries(), visit,
                               state);
    }};

template <class Key>
inline constexpr CollectionOps kSetOps = kMapOps<Key, Unit, false>;

}  // namespace lola
