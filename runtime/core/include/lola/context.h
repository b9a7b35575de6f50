#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace lola {

class HistoryStore;
struct OnceOutcomes;

// What the command line says about nested monitors and their pasts.
struct Settings {
  std::string history_directory;  // empty for the system's temporary folder
  std::optional<uint64_t> history_limit;
  std::chrono::milliseconds adapter_timeout{30'000};
  std::string program_directory;        // searched for adapters before PATH
  uint64_t max_instances = UINT64_MAX;  // in any one table
  bool keeps_history = false;           // in named files, which a checkpoint refers to
  bool replaces_bad_text = false;       // in the traces that the specification opens
  // Is told, at most once, that a wrong timestamp seems to have stopped the windows.
  std::function<void(const std::string& message)> warn = nullptr;
};

// What a monitor and all those nested in it share.
class Context {
 public:
  // One with an owner serves another thread, and keeps its history in the owner's store.
  explicit Context(Settings settings, Context* owner = nullptr)
      : settings_(std::move(settings)), owner_(owner) {}

  const Settings& settings() const { return settings_; }
  Context* owner() const { return owner_; }

  // An owner and all that it serves give one warning between them.
  bool has_warned() const { return owner_ != nullptr ? owner_->has_warned() : has_warned_.load(); }
  void warn_once(const std::string& message) {
    if (owner_ != nullptr) return owner_->warn_once(message);
    if (!has_warned_.exchange(true) && settings_.warn) settings_.warn(message);
  }

  // Null until something is recorded. Only the history layer looks inside: see `history_of`.
  std::shared_ptr<HistoryStore> history;
  // Calls of recursive functions that have not returned.
  uint32_t recursion_depth = 0;
  // A compiled specification's constant lists, sets and maps. Even reading one writes to it, so
  // each Context has its own.
  std::shared_ptr<const void> constants;
  // What `once` has given here, by slot, and what it shares with the Contexts that this one owns.
  std::vector<std::shared_ptr<const void>> once_values;
  std::shared_ptr<OnceOutcomes> once_outcomes;

 private:
  Settings settings_;
  Context* owner_;
  std::atomic<bool> has_warned_ = false;
};

}  // namespace lola
