#pragma once

// What a Shape needs to read and write the runtime's containers.

#include "lola/entry_order.h"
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

template <class Key, class Value, bool HasValues>
[[gnu::noinline]] void visit_entries(const void* map, bool is_ordered, CollectionOps::Visitor visit,
                                     void* state) {
  const auto entries = static_cast<const Map<Key, Value>*>(map)->unordered_entries();
  EntryOrder order(entries.size());
  for (const auto& entry : entries) order.add(&entry.key, HasValues ? &entry.value : nullptr);
  for (const auto& [key, value] : is_ordered ? order.sort(precedes<Key>) : order.entries()) {
    visit(state, key, value);
  }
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
      visit_entries<Key, Value, HasValues>(map, /*is_ordered=*/true, visit, state);
    },
    [](const void* map, CollectionOps::Visitor visit, void* state) {
      visit_entries<Key, Value, HasValues>(map, /*is_ordered=*/false, visit, state);
    }};

template <class Key>
inline constexpr CollectionOps kSetOps = kMapOps<Key, Unit, false>;

}  // namespace lola
