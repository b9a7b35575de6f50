#include "history/log_recall.h"

namespace lola {

std::optional<Recall::Record> LogRecall::next() {
  while (!upcoming_.empty() || find_more()) {
    const Position position = upcoming_.front();
    const LogRecord record = reader_.read(*sources_[sources_opened_ - 1].log, upcoming_);
    upcoming_ = upcoming_.subspan(1);
    // A record is listed twice when two of its keys have one hash.
    if (position == last_returned_) continue;
    if (record.history != query_.history || !record.has_key(key_)) continue;
    last_returned_ = position;
    return Record{record.instant, record.payload};
  }
  return std::nullopt;
}

bool LogRecall::find_more() {
  while (upcoming_.empty()) {
    if (!cursor_) {
      if (sources_opened_ == sources_.size()) return false;
      if (const auto& run = sources_[sources_opened_++].run) cursor_.emplace(*run, query_);
    }
    std::vector<Position>& positions = sources_[sources_opened_ - 1].positions;
    if (cursor_) {
      positions.clear();
      if (!cursor_->advance(positions)) cursor_.reset();
    }
    upcoming_ = positions;
  }
  return true;
}

}  // namespace lola
