#include "lola/context.h"

#include "lola/archive.h"
#include "past/history_store.h"

namespace lola {

Context::Context(Settings settings, Context* owner)
    : settings_(std::move(settings)), owner_(owner) {}

Context::~Context() = default;

HistoryStore& Context::history() {
  if (history_ == nullptr && owner_ != nullptr) {
    static std::mutex first_use;
    const std::lock_guard lock(first_use);
    owner_->history().share();
    history_ = owner_->history_;
  }
  if (history_ == nullptr) history_ = std::make_shared<HistoryStore>(settings_);
  return *history_;
}

void Context::persist(Archive& archive) {
  if (archive.exchange(history_ != nullptr) != 0) history().persist(archive);
}

std::vector<std::string> Context::history_files() const {
  return history_ != nullptr ? history_->files() : std::vector<std::string>();
}

void Context::use_history(std::unique_ptr<HistoryStore> store) { history_ = std::move(store); }

}  // namespace lola
