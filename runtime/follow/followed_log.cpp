#include "follow/followed_log.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <ranges>
#include <thread>

#include "follow/rotated_files.h"
#include "lola/fault.h"
#include "system/descriptor.h"
#include "system/interrupt.h"
#include "text/strings.h"
#include "traces/mismatch.h"

namespace lola {
namespace {

constexpr std::chrono::milliseconds kPollInterval{20};
// How long a rotated file is watched for late writes. A deleted one holds on to its disk space.
constexpr std::chrono::minutes kWatchRenamed{5};
constexpr std::chrono::seconds kWatchDeleted{5};

std::vector<KnownFile> files_of(const LogPosition& saved) {
  std::vector<KnownFile> known;
  known.reserve(saved.files.size());
  for (const FileMark& mark : saved.files) known.push_back({mark});
  return known;
}

}  // namespace

FollowedLog::FollowedLog(Setup setup) : FollowedLog(std::move(setup), {}, {}, true) {}

FollowedLog::FollowedLog(Setup setup, const LogPosition& saved)
    : FollowedLog(std::move(setup), saved, files_of(saved), false) {}

FollowedLog::FollowedLog(Setup setup, const TracePart& seen)
    : FollowedLog(std::move(setup), {}, {{FileMark{.part = seen}}}, true) {}

FollowedLog::FollowedLog(Setup setup, LogPosition position, std::vector<KnownFile> known,
                         bool is_first)
    : setup_(std::move(setup)),
      position_(std::move(position)),
      format_(setup_.schema, setup_.program.event, setup_.reading, position_) {
  const std::string& path = setup_.path;
  if (std::error_code absent;
      std::filesystem::exists(path, absent) && !std::filesystem::is_regular_file(path, absent)) {
    throw BadTrace(fmt::format("{}: --follow needs a regular file", path));
  }
  if (::access(path.c_str(), R_OK) != 0) {
    if (errno != ENOENT) {
      throw BadTrace(fmt::format("{}: cannot open the trace: {}", path, error_text(errno)));
    }
    format_.warn(fmt::format("{}: it does not exist yet; waiting for it", path));
  }
  position_.name = std::filesystem::path(path).filename();
  position_.files.clear();
  take_stock(std::move(known), is_first);
}

std::optional<size_t> FollowedLog::try_read(EventSpan events) {
  if (const size_t count = read_in_turn(events)) return count;
  for (bool has_news = true; has_news;) {
    throw_if_interrupted();
    has_news = look();
    if (const size_t count = read_in_turn(events)) return count;
  }
  // No file has the number that should come next.
  const auto next = std::ranges::min_element(entries_, {}, [](const Entry& entry) {
    return std::pair(!entry.early, entry.early ? entry.early->number : 0);
  });
  if (next != entries_.end() && take_early(*next, events[0], /*even_after_gap=*/true)) return 1;
  return std::nullopt;
}

void FollowedLog::wait() {
  while (!look()) pause_for(kPollInterval);
}

std::string FollowedLog::position() const {
  return latest_ != nullptr ? latest_->position() : setup_.path;
}

// From the oldest file that has any.
size_t FollowedLog::read_in_turn(EventSpan events) {
  for (Entry& entry : entries_) {
    if (take_early(entry, events[0], false)) return 1;
    if (entry.early || entry.is_drained) continue;
    const size_t count = read_from(entry, events);
    if (count > 0 && is_early()) {
      entry.early = {*setup_.numbering->latest};
      Archive::saving_to(entry.early->bytes).event(setup_.program.inputs, events[0]);
    } else if (count > 0) {
      return take(entry, events.subspan(0, count));
    } else if (entry.file->content().was_truncated()) {
      break;  // the rest is in a copy
    }
  }
  return 0;
}

size_t FollowedLog::read_from(Entry& entry, EventSpan events) {
  LogFile& file = *entry.file;
  file.content().read_head();
  if (!file.has_turn() && !file.content().head().empty()) {
    file.take_turn_after(file.is_superseded ? Ending() : std::exchange(position_.ending, {}));
    for (Entry& older : std::span(entries_.data(), &entry)) {
      if (std::exchange(older.file->is_superseded, true)) continue;
      older.reported_half_line = older.file->half_line();
      if (const std::string_view half = trimmed(older.file->unfinished_half_line());
          !half.empty()) {
        format_.warn(fmt::format(
            "{}: the file before this one ends in half a line, which is not an event: {}",
            older.file->content().name(), excerpt(half)));
      }
    }
  }
  const bool is_readable = file.has_begun() || (file.has_turn() && file.try_begin());
  const size_t count = is_readable ? file.try_read(events).value_or(0) : 0;
  entry.is_drained = count == 0;
  if (const std::string header = file.take_new_header(); !header.empty() && !file.is_superseded) {
    format_.adopt_header(header);
  }
  if (entry.is_drained && file.has_turn() && !file.is_superseded) position_.ending = file.ending();
  return count;
}

// Late writes to a renamed file belong among the events of the next.
bool FollowedLog::is_early() const {
  // What is shown of a record cannot be held back with its event.
  if (!setup_.numbering || entries_.size() == 1 || setup_.reading.show_object) return false;
  const std::optional<Int> last = setup_.numbering->last_taken();
  return last && *setup_.numbering->latest > *last && *setup_.numbering->latest - 1 != *last;
}

bool FollowedLog::take_early(Entry& entry, void* event, bool even_after_gap) {
  if (!entry.early) return false;
  *setup_.numbering->latest = entry.early->number;
  if (!even_after_gap && is_early()) return false;
  Archive::loading_from(entry.early->bytes).event(setup_.program.inputs, event);
  entry.early.reset();
  take(entry, {event, 0, 1});
  return true;
}

size_t FollowedLog::take(Entry& entry, EventSpan events) {
  if (latest_ != entry.file) {
    latest_ = entry.file;
    if (setup_.numbering) setup_.numbering->allow_overlap();
  }
  if (setup_.numbering) {
    latest_->part.events += static_cast<Int>(events.capacity);
  } else {
    latest_->part.count(events, setup_.program.inputs);
  }
  return events.capacity;
}

// Says whether there may be more to read. The newest file is looked at first, so that no line of it
// overtakes one that was written to an older file before it.
bool FollowedLog::look() {
  bool has_news = false;
  for (Entry& entry : entries_ | std::views::reverse) {
    if (entry.file->content().look()) {
      entry.last_growth = Clock::now();
      entry.is_drained = false;
    }
    has_news |= !entry.is_drained && !entry.early;
  }
  if (may_have_rotated()) {
    std::vector<KnownFile> known;
    for (const Entry& entry : entries_) {
      const bool has_nothing_to_lose =
          entry.is_drained && entry.file->role() != LogFile::Role::Current;
      known.push_back({entry.file->mark(), entry.file, has_nothing_to_lose});
    }
    take_stock(std::move(known), /*is_first=*/false);
    return true;
  }
  for (auto entry = entries_.begin(); entry != entries_.end(); ++entry) {
    if (!has_gone_quiet(*entry)) continue;
    if (entry->file->has_begun() && !entry->file->is_closed()) {
      entry->file->close();
      entry->is_drained = false;
    } else {
      retire(*entry);
      entries_.erase(entry);
    }
    return true;
  }
  return has_news;
}

bool FollowedLog::may_have_rotated() {
  if (std::ranges::any_of(
          entries_, [](Entry& entry) { return entry.file->content().check_for_truncation(); }))
    return true;
  const bool has_current =
      !entries_.empty() && entries_.back().file->role() == LogFile::Role::Current;
  struct stat named{};
  if (::stat(setup_.path.c_str(), &named) != 0 || !S_ISREG(named.st_mode)) return has_current;
  if (!has_current) {
    const bool is_readable = ::access(setup_.path.c_str(), R_OK) == 0;
    if (!is_readable && errno == EACCES && !has_reported_refusal_) {
      format_.warn(fmt::format("{}: {}; waiting for it", setup_.path, error_text(errno)));
    }
    has_reported_refusal_ = !is_readable;
    return is_readable;
  }
  const LogContent& content = entries_.back().file->content();
  if (named.st_ino != content.status().st_ino || named.st_dev != content.status().st_dev)
    return true;
  // With no bytes to check, a truncation would not show.
  if (content.head().empty()) {
    return modification_time(named) != position_.modified || named.st_size != empty_size_;
  }
  position_.modified = modification_time(content.status());
  return false;
}

void FollowedLog::take_stock(std::vector<KnownFile> known, bool is_first) {
  const SurveyRequest request{setup_.path,
                              format_,
                              position_,
                              std::move(known),
                              is_first,
                              [&](LogFile& file, const FileMark& mark) { return catch_up(file, mark, is_first); }};
  std::optional<Survey> found;
  while (!(found = survey(request))) {
    throw_if_interrupted();
    std::this_thread::sleep_for(kPollInterval);
  }
  for (const std::string& warning : found->warnings) format_.warn(warning);

  std::vector<Entry> entries;
  for (const std::shared_ptr<LogFile>& file : found->files) {
    const auto kept = std::ranges::find(entries_, file, &Entry::file);
    entries.push_back(kept != entries_.end() ? std::move(*kept) : Entry{file});
    entries.back().is_drained = false;
    if (file->role() != LogFile::Role::Current) continue;
    position_.modified = modification_time(file->content().status());
    empty_size_ = file->content().status().st_size;
  }
  entries_ = std::move(entries);
  for (const Entry& entry : entries_) {
    if (entry.file->part.events > 0 && !setup_.numbering) latest_ = entry.file;
  }
  for (Entry& entry : entries_ | std::views::reverse) {
    if (entry.file->role() != LogFile::Role::Current) entry.file->content().look();
  }
  position_.finished = std::make_shared<std::vector<std::string>>(std::move(found->finished));
  has_lost_place_ = found->has_lost_newest;
  if (has_lost_place_) position_.ending.may_be_short = true;
  ++position_.revision;
}

SurveyRequest::Match FollowedLog::catch_up(LogFile& file, const FileMark& mark, bool is_first) const
    try {
  using enum SurveyRequest::Match;
  constexpr Int kBatch = 1024;
  file.is_superseded = mark.is_superseded;
  if (mark.before || is_first) file.take_turn_after(mark.before.value_or(Ending()));
  if (!mark.opening && !is_first) return Whole;
  const EventType& type = setup_.program.event;
  const std::unique_ptr<void, void (*)(void*)> events(type.create(kBatch), type.destroy);
  file.begin(mark.opening.value_or(Opening()));

  // The numbers drop what has been seen.
  if (const auto last = setup_.numbering ? setup_.numbering->last_taken() : std::nullopt) {
    if (!is_first) return Whole;
    file.set_rereading(true);
    const bool has_event = file.try_read({events.get(), type.size, 1}) == 1;
    file.set_rereading(false);
    return has_event && *setup_.numbering->latest <= *last ? Whole : None;
  }
  file.set_rereading(true);
  while (file.part.events < mark.part.events) {
    throw_if_interrupted();
    const auto wanted = static_cast<size_t>(std::min(kBatch, mark.part.events - file.part.events));
    const size_t count = file.try_read({events.get(), type.size, wanted}).value_or(0);
    if (count == 0) break;
    file.part.count({events.get(), type.size, count}, setup_.program.inputs);
  }
  file.set_rereading(false);
  if (file.part.events < mark.part.events) return Partial;
  return file.part.has_same_events(mark.part) ? Whole : None;
} catch (const BadTrace&) {
  return SurveyRequest::Match::None;
}

// Whether a restart would find nothing more in it.
bool FollowedLog::is_finished(const Entry& entry) {
  const LogFile& file = *entry.file;
  return entry.is_drained && file.role() != LogFile::Role::Current &&
         (file.role() == LogFile::Role::Copy || file.content().status().st_nlink == 0);
}

// Until a later file has begun, the writer may not have heard of the rotation.
bool FollowedLog::has_gone_quiet(const Entry& entry) const {
  if (!entry.is_drained || entry.file->role() == LogFile::Role::Current) return false;
  if (entry.file->role() == LogFile::Role::Copy) return true;
  if (!entry.file->is_superseded) return false;
  if (entry.file->awaits_header()) return true;  // at its end, the reader says what is wrong
  return Clock::now() - entry.last_growth > (is_finished(entry) ? kWatchDeleted : kWatchRenamed);
}

void FollowedLog::retire(const Entry& entry) {
  const LogContent& content = entry.file->content();
  if (!content.damage().empty()) format_.warn(content.damage() + "; the rest of it is lost");
  const std::string_view half_line = entry.file->half_line();
  const bool is_for_next_file = entry.file->has_turn() && !entry.file->is_superseded;
  if (!trimmed(half_line).empty() && half_line != entry.reported_half_line && !is_for_next_file) {
    format_.warn(fmt::format("{}: it ends in half a line, which is not an event: {}",
                             content.name(), excerpt(half_line)));
  }
  auto finished = std::make_shared<std::vector<std::string>>(*position_.finished);
  finished->push_back(content.head());
  position_.finished = std::move(finished);
  ++position_.revision;
}

std::shared_ptr<const LogPosition> FollowedLog::place() const {
  auto place = std::make_shared<LogPosition>(position_);
  for (const Entry& entry : entries_) {
    if (!is_finished(entry)) {
      place->files.push_back(entry.file->mark());
      continue;
    }
    auto finished = std::make_shared<std::vector<std::string>>(*place->finished);
    finished->push_back(entry.file->content().head());
    place->finished = std::move(finished);
  }
  return place;
}

}  // namespace lola
