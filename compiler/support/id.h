#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <utility>

namespace lolac {

// The index of an entity in its Store. Ids of different entities do not mix.
template <class Entity>
struct Id {
  uint32_t index = 0;
  auto operator<=>(const Id&) const = default;
};

// Entities addressed by Id. References stay valid as the store grows.
template <class Entity>
class Store {
 public:
  struct IdRange {
    struct Iterator {
      Id<Entity> id;
      Id<Entity> operator*() const { return id; }
      void operator++() { ++id.index; }
      bool operator==(const Iterator&) const = default;
    };
    uint32_t count;
    Iterator begin() const { return {{0}}; }
    Iterator end() const { return {{count}}; }
  };

  Id<Entity> add(Entity entity) {
    entities_.push_back(std::move(entity));
    return {static_cast<uint32_t>(entities_.size() - 1)};
  }
  Entity& operator[](Id<Entity> id) { return entities_[id.index]; }
  const Entity& operator[](Id<Entity> id) const { return entities_[id.index]; }
  size_t size() const { return entities_.size(); }
  IdRange ids() const { return {static_cast<uint32_t>(entities_.size())}; }
  auto begin() { return entities_.begin(); }
  auto end() { return entities_.end(); }
  auto begin() const { return entities_.begin(); }
  auto end() const { return entities_.end(); }

 private:
  std::deque<Entity> entities_;
};

}  // namespace lolac

template <class Entity>
struct std::hash<lolac::Id<Entity>> {
  size_t operator()(lolac::Id<Entity> id) const { return id.index; }
};
