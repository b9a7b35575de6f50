#include "partition/lines.h"

#include <algorithm>

namespace lola {

void Transcript::line(Instant instant, std::string_view row) {
  entries_.push_back({instant, false, rows_.size(), row.size()});
  rows_ << row;
}

void Transcript::keyed_alert(Instant instant, const String& key, const String& message) {
  entries_.push_back({instant, true, alerts_.size()});
  alerts_.emplace_back(key, message);
}

void Transcript::pass_on(size_t index, LineSink& out) const {
  const auto [instant, is_alert, at, length] = entries_[index];
  if (!is_alert) return out.line(instant, rows_.view().substr(at, length));
  out.keyed_alert(instant, alerts_[at].first, alerts_[at].second);
}

void Transcript::pass_on_by_instant(LineSink& out) {
  std::ranges::stable_sort(entries_, {}, &Entry::instant);
  for (size_t i = 0; i < size(); ++i) pass_on(i, out);
}

void Transcript::clear() {
  entries_.clear();
  rows_.truncate(0);
  alerts_.clear();
}

}  // namespace lola
