#pragma once

// The versions of one hash table, after Baker's shallow binding. The version in use, the root,
// holds the table. Each other one holds only how it differs from its neighbour on the way to the
// root, and becomes the root, by reversing those links, when it is read.

#include <utility>

#include "lola/hash_table.h"

namespace lola {

template <class Key, class Value>
struct Version {
  // Counts the live versions that descend from one table.
  struct Family {
    size_t members = 1;
    size_t travelled = 0;  // links reversed on long journeys since the last split
  };

  // A journey this short is the everyday reading of `s[-1|d]` beside `s`.
  static constexpr size_t kShortJourney = 4;

  bool is_root() const { return next == nullptr; }

  [[gnu::noinline]] static void release(Version* version) {
    while (version != nullptr && --version->owners == 0) {
      if (version->family != nullptr && --version->family->members == 0) delete version->family;
      delete std::exchange(version, version->next);
    }
  }

  // Whether the old versions outweigh the table, as when a snapshot is kept but never read.
  bool is_overgrown() const { return family != nullptr && family->members > 2 * size + 64; }

  // Hands the table to a new root. The caller then changes the entry of `changed`, and leaves its
  // former state in `present` and `value`.
  Version* branch(const Key& changed) {
    if (family == nullptr) family = new Family;
    next = new Version{.owners = 2, .size = size, .family = family};
    next->table.swap(table);
    ++family->members;
    key = changed;
    return next;
  }

  // Versions far apart that are both in use get a table each, once that is the cheaper course.
  [[gnu::noinline]] void become_root() {
    size_t distance = 0;
    for (const Version* at = this; !at->is_root(); at = at->next) ++distance;
    if (distance > kShortJourney) family->travelled += distance;
    if (family->travelled > size + 16) {
      family->travelled = 0;
      split();
    } else {
      reverse_links();
    }
  }

  size_t owners = 1;  // handles, and versions that link here
  size_t size = 0;
  Version* next = nullptr;
  Family* family = nullptr;
  HashTable<Key, Value> table;
  // A key that was found is often asked for again. Null away from the root, and after a write.
  const std::pair<const Key, Value>* latest_found = nullptr;
  // Away from the root: this version is `next`, but for `key`, which has `value` if `present`.
  Key key{};
  Value value{};
  bool present = false;

 private:
  // Turns the links from here to the root around, and returns the root, now the first of the chain.
  Version* turn_around() {
    Version* previous = nullptr;
    for (Version* at = this; at != nullptr;) {
      Version* following = std::exchange(at->next, previous);
      previous = std::exchange(at, following);
    }
    return previous;
  }

  void reverse_links() {
    Version* const old_root = turn_around();
    old_root->latest_found = nullptr;
    table.swap(old_root->table);
    for (Version* at = old_root; at != this; at = at->next) {
      Version& older = *at->next;
      std::swap(at->key, older.key);
      const auto [stored, is_new] = table.find_or_add(at->key);
      at->present = !is_new;
      std::swap(at->value, stored->second);
      std::swap(stored->second, older.value);
      if (!older.present) table.erase(at->key);
    }
    ++owners;
    release(old_root);
  }

  [[gnu::cold, gnu::noinline]] void split() {
    Version* const root = turn_around();
    table.copy_from(root->table);
    for (Version* at = root->next; at != nullptr; at = at->next) {
      if (at->present) {
        table.find_or_add(at->key).first->second = at->value;
      } else {
        table.erase(at->key);
      }
    }
    root->turn_around();
    value = Value{};
    if (--family->members == 0) delete family;
    family = new Family;
    release(std::exchange(next, nullptr));
  }
};

}  // namespace lola
