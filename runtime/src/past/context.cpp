#include "lola/context.h"

#include "lola/archive.h"
#include "past/history_store.h"

namespace lola {

Context::Context(Settings settings) : settings_(std::move(settings)) {}

Context::~Context() = default;

HistoryStore& Context::history() {
  if (!history_) history_ = std::make_unique<HistoryStore>(settings_);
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
