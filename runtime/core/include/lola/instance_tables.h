#pragma once

// The instances of one `over` or `mover`, and its result. Every table offers:
//   follow(parameters, admit)   drop the keys that left, and call admit(key) for each that entered
//   update(key, step)           call step(key, instance), if the key is alive
//   update_all(step)            call it on each
//   count()                     how many are alive

#include <memory>

#include "lola/instance.h"
#include "lola/map_ops.h"

namespace lola {

// For `mover`.
template <class Key, class Machine>
class SingleInstance {
 public:
  using Value = typename Instance<Machine>::Value;

  Maybe<Value> result() const {
    return live_ != nullptr && live_->instance.has_value() ? just(live_->instance.value())
                                                           : Maybe<Value>{};
  }

  template <class Admit>
  void follow(const Maybe<Key>& parameter, Admit admit) {
    if (live_ != nullptr && parameter && same_key(live_->key, parameter.value)) return;
    live_.reset();
    if (parameter) live_.reset(new Live{parameter.value, admit(parameter.value)});
  }

  template <class Step>
  void update(const Key& key, Step step) {
    if (live_ != nullptr && same_key(live_->key, key)) step(live_->key, live_->instance);
  }

  template <class Step>
  void update_all(Step step) {
    if (live_ != nullptr) step(live_->key, live_->instance);
  }

  size_t count() const { return live_ != nullptr ? 1 : 0; }

  template <class Blueprint = CompiledBlueprint<Machine>>
  void persist(Archive& archive, const Blueprint& blueprint = {}) {
    if (archive.exchange(count()) == 0) return;
    if (archive.is_loading()) live_ = std::make_unique<Live>();
    archive.value(blueprint.key_shape(), &live_->key);
    if (archive.is_loading()) live_->instance = blueprint.instantiate(live_->key);
    live_->instance.persist(archive);
  }

 private:
  struct Live {
    Key key;
    Instance<Machine> instance;
  };
  std::unique_ptr<Live> live_;
};

// The results of a table as a Map of their own, which can be kept and passed around.
template <class Key, class Value>
class ResultMap {
 public:
  const Map<Key, Value>& result() const { return results_; }

 protected:
  void begin_instant() {}
  void note_change(const Key& key, const Value* /*before*/, const Value* after) {
    after != nullptr ? results_.insert(key, *after) : results_.erase(key);
  }

 private:
  Map<Key, Value> results_;
};

// For results that are only looked into: the table stands in for the Map, and keeps a journal of
// its changes for the tallies that watch it.
template <class Key, class Value>
class ResultJournal {
 public:
  size_t size() const { return size_; }

  // Where a watcher has read to.
  using Position = std::optional<size_t>;

  // As Map::changes_since; the position moves to the end in any case.
  template <class Removed, class Added>
  bool changes_since(Position& position, Removed removed, Added added) const {
    const size_t end = first_ + journal_.size();
    if (position == end) return true;
    const Position from = std::exchange(position, end);
    watchers_ += from ? 0 : 1;
    ++caught_up_;
    if (!from || *from < first_) return false;
    for (const Change& change : std::span(journal_).subspan(*from - first_)) {
      change.is_added ? added(change.key, change.value) : removed(change.key, change.value);
    }
    return true;
  }

 protected:
  // A watcher left far behind does better to start afresh.
  void begin_instant() {
    if (journal_.empty() || (caught_up_ < watchers_ && journal_.size() <= size_ + 64)) return;
    first_ += journal_.size();
    journal_.clear();
  }

  void note_change(const Key& key, const Value* before, const Value* after) {
    if (before != nullptr) journal_.push_back({key, *before, false});
    if (after != nullptr) journal_.push_back({key, *after, true});
    size_ += int{after != nullptr} - int{before != nullptr};
    caught_up_ = 0;
  }

 private:
  struct Change {
    Key key;
    Value value;
    bool is_added;
  };

  std::vector<Change> journal_;
  size_t first_ = 0;
  size_t size_ = 0;
  mutable size_t watchers_ = 0;
  mutable size_t caught_up_ = 0;
};

// For `over`.
template <class Key, class Machine, template <class, class> class Results, class KeySet = Set<Key>>
class InstanceTable : public Results<Key, typename Instance<Machine>::Value> {
 public:
  using Value = typename Instance<Machine>::Value;

  template <class Admit>
  void follow(const KeySet& parameters, Admit admit) {
    this->begin_instant();
    if (parameters.identical(followed_)) return;
    entering_.clear();
    const auto leave = [&](const Key& key, const auto& /*value*/) {
      if (!member(key, parameters)) drop(key);
    };
    const auto enter = [&](const Key& key, const auto& /*value*/) { entering_.push_back({key}); };
    if (!parameters.changes_since(followed_, leave, enter)) {
      for (const auto& entry : followed_.unordered_entries()) leave(entry.key, entry.value);
      parameters.for_each_unordered(enter);
    }
    admit_entering(admit);
    followed_ = parameters;
  }

  // The same, given what was done to the set at this instant: Maybe one edit, or a list of them.
  // Each is a pair of whether it inserts, and the key.
  template <class Edit, class Admit>
  void follow(const Maybe<Edit>& edit, Admit admit) {
    this->begin_instant();
    if (!edit) return;
    const auto& [inserts, key] = edit.value;
    inserts ? admit_one(key, admit) : drop(key);
  }

  template <class Edit, class Admit>
  void follow(const List<Edit>& edits, Admit admit) {
    this->begin_instant();
    entering_.clear();
    for (const Edit* edit = edits.begin(); edit != edits.end(); ++edit) {
      const auto& [inserts, key] = *edit;
      const bool is_overruled = std::any_of(edit + 1, edits.end(), [&key = key](const Edit& later) {
        const auto& [later_inserts, later_key] = later;
        return same_key(key, later_key);
      });
      if (!is_overruled) inserts ? entering_.push_back({key}) : drop(key);
    }
    admit_entering(admit);
  }

  template <class Step>
  void update(const Key& key, Step step) {
    if (auto* found = live_.find(key)) update(*found, step);
  }

  // The table's order is random, so of several faults the one with the least key is raised.
  template <class Step>
  void update_all(Step step) {
    std::optional<std::pair<Key, Fault>> first;
    for (auto& entry : live_) {
      try {
        update(entry, step);
      } catch (Fault& fault) {
        if (!first || compare(entry.first, first->first) < 0)
          first.emplace(entry.first, std::move(fault));
      }
    }
    if (first) throw std::move(first->second);
  }

  size_t count() const { return live_.size(); }

  template <class Blueprint = CompiledBlueprint<Machine>>
  [[gnu::cold]] void persist(Archive& archive, const Blueprint& blueprint = {}) {
    const Int count = archive.exchange(live_.size());
    for (auto& [key, instance] : live_) {
      archive.value(blueprint.key_shape(), const_cast<Key*>(&key));
      (*instance).persist(archive);
    }
    for (Int loaded = 0; archive.is_loading() && loaded < count; ++loaded) {
      Key key{};
      archive.value(blueprint.key_shape(), &key);
      Instance<Machine> instance = blueprint.instantiate(key);
      instance.persist(archive);
      this->begin_instant();
      add(key, std::move(instance));
    }
  }

  // After loading a table that follows a set: makes that set anew.
  [[gnu::cold]] const KeySet& follow_own_keys() {
    for (const auto& [key, instance] : live_) followed_.insert(key, {});
    return followed_;
  }

  // With a ResultJournal, these let the table be read as a Map.

  const Value* find(const Key& key) const {
    const auto* found = live_.find(key);
    return found != nullptr ? value_of(*found->second) : nullptr;
  }

  template <class Visit>
  void for_each_unordered(Visit visit) const {
    for (const auto& [key, instance] : live_) {
      if (const Value* value = value_of(*instance)) visit(key, *value);
    }
  }

  Map<Key, Value> to_map() const {
    Map<Key, Value> map;
    for_each_unordered([&](const Key& key, const Value& value) { map.insert(key, value); });
    return map;
  }

 private:
  // A small instance lies in the table, and a large one behind a pointer.
  struct InPlace {
    Instance<Machine>& operator*() { return instance; }
    const Instance<Machine>& operator*() const { return instance; }
    Instance<Machine> instance;
  };
  struct Apart : std::unique_ptr<Instance<Machine>> {
    Apart() : std::unique_ptr<Instance<Machine>>(new Instance<Machine>()) {}
  };
  using Stored = std::conditional_t<sizeof(Instance<Machine>) <= 96, InPlace, Apart>;

  struct Entering {  // keeps std::vector<bool> away
    Key key;
  };

  static const Value* value_of(const Instance<Machine>& instance) {
    return instance.has_value() ? &instance.value() : nullptr;
  }

  template <class Step>
  void update(std::pair<const Key, Stored>& entry, Step& step) {
    Instance<Machine>& instance = *entry.second;
    const bool had_value = instance.has_value();
    const Value before = instance.value();
    const auto publish = [&] {
      if (instance.has_value() && !(had_value && identical(before, instance.value()))) {
        this->note_change(entry.first, had_value ? &before : nullptr, &instance.value());
      }
    };
    try {
      step(entry.first, instance);
    } catch (const Undecided&) {
      publish();
      throw;
    }
    publish();
  }

  template <class Admit>
  void admit_one(const Key& key, Admit& admit) {
    if (live_.find(key) == nullptr) add(key, admit(key));
  }

  void add(const Key& key, Instance<Machine>&& fresh) {
    Instance<Machine>& instance = *live_.find_or_add(key).first->second;
    instance = std::move(fresh);
    if (instance.has_value()) this->note_change(key, nullptr, &instance.value());
  }

  // In order, since admitting a key may run an adapter or raise a fault.
  template <class Admit>
  void admit_entering(Admit& admit) {
    if (entering_.size() > 1) std::ranges::sort(entering_, KeyLess(), &Entering::key);
    for (const Entering& entering : entering_) admit_one(entering.key, admit);
    if (entering_.capacity() > 64) entering_ = std::vector<Entering>();
  }

  void drop(const Key& key) {
    const auto* found = live_.find(key);
    if (found == nullptr) return;
    if (const Value* value = value_of(*found->second)) this->note_change(key, value, nullptr);
    live_.erase(key);
  }

  HashTable<Key, Stored> live_;
  KeySet followed_;
  std::vector<Entering> entering_;
};

}  // namespace lola
