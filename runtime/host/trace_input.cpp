#include "host/trace_input.h"

#include <fmt/format.h>
#include <unistd.h>

#include <filesystem>

#include "formats/reader.h"
#include "host/progress.h"
#include "lola/fault.h"
#include "traces/process.h"

namespace lola {
namespace {

constexpr size_t kMostEarlierParts = 1000;

// Empty unless it is a file that can be read again.
std::string file_name_of(const std::string& path) {
  std::error_code none;
  const auto file = std::filesystem::canonical(path == "-" ? "/dev/stdin" : path, none);
  return std::filesystem::is_regular_file(file, none) ? file.filename() : "";
}

}  // namespace

TraceInput::TraceInput(const Options& options, Schema schema, const Program* program,
                       const TracePosition& saved)
    : options_(options.input), state_(options.state), schema_(schema), program_(program) {
  if (saved.sequence && saved.sequence_field != options_.sequence_field) {
    refuse(fmt::format("it was saved with --sequence {}", saved.sequence_field));
  }
  position_.sequence_field = options_.sequence_field;
  position_.sequence = saved.sequence;
  if (!options_.sequence_field.empty()) {
    sequence_.emplace(options_.sequence_field, schema, options_.reading);
    if (saved.sequence) sequence_->resume_after(*saved.sequence);
  }
  // The trace is opened first, so that what it gets while the past is read is not rotated away.
  trace_ = open_trace(saved);
  // With --sequence, the past may hold what was missed while the monitor was down.
  const bool reads_past = saved.all_events == 0 || saved.is_in_past || saved.sequence;
  if (reads_past && !options_.past_file.empty()) {
    start(reader_of(open_file(options_.past_file)));
    position_.start_source(file_name_of(options_.past_file), /*is_past=*/true);
  } else if (reads_past && !options_.past_command.empty()) {
    start(reader_of(open_command(options_.past_command, options.settings)));
    position_.start_source("", /*is_past=*/true);
  } else {
    start_trace();
  }
}

TraceInput::TraceInput(const Options& options, const Program& program, const TracePosition& saved)
    : TraceInput(options, program.inputs, &program, saved) {
  position_.earlier = saved.earlier;
  if (saved.all_events > 0 && !saved.sequence) find_place(saved);
  position_.all_events = saved.all_events;
  note_place_in_log();
}

void TraceInput::find_place(const TracePosition& saved) {
  const TracePart& seen = saved.part;
  if (saved.is_in_past != position_.is_in_past) {
    refuse("it was saved while reading --past or --past-command");
  }
  if (is_next_part(saved)) return begin_next_part(saved, program_->event);
  // Rotation may take a log's file away, but another log is a mistake.
  const auto is_same_log = [&] {
    return !log_->has_lost_place() || seen.file_name == file_name_of(options_.trace) ||
           (saved.log != nullptr ? saved.log->name : seen.file_name) == log_->place()->name;
  };
  if (log_ != nullptr && !saved.is_in_past ? is_same_log() : read_past(seen, program_->event))
    return;
  refuse(fmt::format("it has seen {} events of {}, and this input does not start with them",
                     seen.events, seen.file_name.empty() ? "the past" : seen.file_name));
}

bool TraceInput::is_next_part(const TracePosition& saved) const {
  if (saved.is_in_past || (options_.follows && saved.log != nullptr)) return false;
  const std::string name = trace_name();
  return name.empty() || saved.part.file_name.empty() ||
         (saved.has_ended && saved.part.file_name != name);
}

void TraceInput::begin_next_part(const TracePosition& saved, const EventType& type) {
  std::vector<TracePart> earlier = *saved.earlier;
  if (!saved.part.file_name.empty() && saved.part.events > 0) earlier.push_back(saved.part);
  if (earlier.size() > kMostEarlierParts) earlier.erase(earlier.begin());
  const std::string name = position_.part.file_name;
  if (name.empty()) {
    options_.reading.warn(
        fmt::format("resuming after event {} from a pipe, so all that comes counts as new; "
                    "--sequence would skip what was seen",
                    saved.all_events));
  }
  const auto starts_with = [&](const TracePart& seen) {
    try {
      return read_past(seen, type);
    } catch (const BadTrace&) {
      return false;  // the bad line is reported in its turn
    }
  };
  // The last file may have been renamed, and any may be given again.
  for (const TracePart& seen : earlier) {
    if (name.empty() || (seen.file_name != name && &seen != &earlier.back())) continue;
    if (starts_with(seen)) {
      refuse(fmt::format(
          "{} starts with the {} events that it has seen as {}; to count them again, pipe them in",
          name, seen.events, seen.file_name));
    }
    if (options_.trace == "-") ::lseek(STDIN_FILENO, 0, SEEK_SET);
    if (sequence_) sequence_.emplace(options_.sequence_field, schema_, options_.reading);
    start_trace();
  }
  position_.earlier = std::make_shared<std::vector<TracePart>>(std::move(earlier));
}

// Whether the source starts with these events.
bool TraceInput::read_past(const TracePart& seen, const EventType& type) {
  constexpr Int kBatch = 1024;
  const std::unique_ptr<void, void (*)(void*)> events(type.create(kBatch), type.destroy);
  while (position_.part.events < seen.events) {
    const auto wanted = static_cast<size_t>(std::min(kBatch, seen.events - position_.part.events));
    const std::optional<size_t> count = read_source({events.get(), type.size, wanted});
    if (count == 0 || (!count && !position_.is_in_past)) break;
    if (!count) wait();
  }
  return position_.part.has_same_events(seen);
}

void TraceInput::refuse(std::string_view reason) const {
  throw BadState(fmt::format("{}: cannot use this state: {}", state_.directory, reason));
}

std::optional<size_t> TraceInput::try_read(EventSpan events) {
  if (state_.every) {
    const Int until_checkpoint = *state_.every - position_.all_events % *state_.every;
    events.capacity = std::min<size_t>(events.capacity, until_checkpoint);
  }
  for (;; start_trace()) {
    const std::optional<size_t> count = read_source(events);
    if (count != 0 || trace_ == nullptr) return count;
  }
}

std::optional<size_t> TraceInput::read_source(EventSpan events) {
  const auto count = sequence_ ? sequence_->try_read(*reader_, events) : reader_->try_read(events);
  if (state_.directory.empty()) return count;
  if (count > 0) {
    position_.part.count(events.subspan(0, *count), schema_);
    position_.all_events += static_cast<Int>(*count);
    if (sequence_) position_.sequence = sequence_->last();
  }
  note_place_in_log();
  return count;
}

void TraceInput::note_place_in_log() {
  if (log_ == nullptr) return;
  position_.log = log_->place();
  if (position_.is_in_past) return;
  // For a later run without --follow.
  std::string name = std::move(position_.part.file_name);
  position_.part = log_->latest_part();
  position_.part.file_name = std::move(name);
}

std::string TraceInput::trace_name() const {
  std::string name = file_name_of(options_.trace);
  if (!name.empty() || !options_.follows) return name;
  return std::filesystem::path(options_.trace).filename();
}

std::unique_ptr<EventReader> TraceInput::open_trace(const TracePosition& saved) {
  if (options_.follows) {
    auto log = open_log(saved);
    log_ = log.get();
    return log;
  }
  auto trace = options_.trace == "-" ? open_standard_input() : open_file(options_.trace);
  return reader_of(options_.progress != nullptr ? options_.progress->watch(std::move(trace))
                                                : std::move(trace));
}

std::unique_ptr<FollowedLog> TraceInput::open_log(const TracePosition& saved) {
  if (program_ == nullptr) throw std::logic_error("a log can only be followed for a program");
  FollowedLog::Setup setup{options_.trace, *program_, schema_, options_.reading};
  if (sequence_) {
    setup.schema = sequence_->schema();
    setup.numbering = {sequence_->latest(), [this] { return sequence_->last(); },
                       [this] { sequence_->allow_overlap(); }};
  }
  if (saved.log != nullptr) return std::make_unique<FollowedLog>(std::move(setup), *saved.log);
  if (saved.part.events == 0 || saved.is_in_past || is_next_part(saved)) {
    return std::make_unique<FollowedLog>(std::move(setup));
  }
  return std::make_unique<FollowedLog>(std::move(setup), saved.part);
}

std::unique_ptr<EventReader> TraceInput::reader_of(std::unique_ptr<ByteSource> source) const {
  return open_reader(std::move(source), sequence_ ? sequence_->schema() : schema_,
                     options_.reading);
}

void TraceInput::start_trace() {
  start(trace_ != nullptr ? std::move(trace_) : open_trace());
  position_.start_source(trace_name(), /*is_past=*/false);
}

void TraceInput::start(std::unique_ptr<EventReader> reader) {
  reader_ = std::move(reader);
  if (sequence_) sequence_->allow_overlap();
}

}  // namespace lola
