#include "main/trace_input.h"

#include <fmt/core.h>

#include <filesystem>

#include "lola/fault.h"
#include "main/progress.h"
#include "past/process.h"

namespace lola {
namespace {

// Empty unless it is a file that can be read again.
std::string file_name_of(const std::string& path) {
  std::error_code none;
  const auto file = std::filesystem::canonical(path == "-" ? "/dev/stdin" : path, none);
  return std::filesystem::is_regular_file(file, none) ? file.filename() : "";
}

}  // namespace

TraceInput::TraceInput(const Options& options, Schema schema)
    : options_(options.input), state_(options.state), schema_(schema) {
  position_.sequence_field = options_.sequence_field;
  if (!options_.sequence_field.empty()) {
    sequence_.emplace(options_.sequence_field, schema, options_.reading);
  }
  // The trace is opened first, so that what it gets while the past is read is not rotated away.
  trace_ = open_trace();
  if (!options_.past_file.empty()) {
    start(open_file(options_.past_file));
    position_.start_source(file_name_of(options_.past_file), /*is_past=*/true);
  } else if (!options_.past_command.empty()) {
    start(open_command(options_.past_command, options.settings));
    position_.start_source("", /*is_past=*/true);
  } else {
    start_trace();
  }
}

void TraceInput::resume(const TracePosition& saved, const EventType& type) {
  if (saved.all_events == 0) return;
  if (saved.sequence && saved.sequence_field != options_.sequence_field) {
    refuse(fmt::format("it was saved with --sequence {}", saved.sequence_field));
  }
  if (saved.sequence) {
    sequence_->resume_after(*saved.sequence);
  } else if (saved.is_in_past) {
    if (!position_.is_in_past) refuse("it was saved while reading --past or --past-command");
    skip_to(saved, type);
  } else {
    if (position_.is_in_past) start_trace();
    const bool is_next_file =
        saved.file_name.empty() || (saved.has_ended && saved.file_name != position_.file_name);
    if (position_.file_name.empty()) {
      options_.reading.warn(
          fmt::format("resuming after event {} from a pipe, so all that comes counts as new; "
                      "--sequence would skip what was seen",
                      saved.all_events));
    } else if (!is_next_file) {
      skip_to(saved, type);
    }
  }
  position_.all_events = saved.all_events;
  if (saved.sequence) position_.sequence = saved.sequence;
}

void TraceInput::skip_to(const TracePosition& saved, const EventType& type) {
  constexpr Int kBatch = 1024;
  const std::unique_ptr<void, void (*)(void*)> events(type.create(kBatch), type.destroy);
  while (position_.events < saved.events) {
    const auto wanted = static_cast<size_t>(std::min(kBatch, saved.events - position_.events));
    const std::optional<size_t> count = read_source({events.get(), type.size, wanted});
    if (count == 0 || (!count && !position_.is_in_past)) break;
    if (!count) wait();
  }
  if (position_.has_same_events(saved)) return;
  refuse(fmt::format("it has seen {} events of {}, and this input does not start with them",
                     saved.events, saved.file_name.empty() ? "the past" : saved.file_name));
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
    if (count != 0 || (trace_ == nullptr && !options_.follows)) return count;
  }
}

std::optional<size_t> TraceInput::read_source(EventSpan events) {
  const auto count = sequence_ ? sequence_->try_read(*reader_, events) : reader_->try_read(events);
  if (!state_.directory.empty() && count > 0) {
    position_.count(events.subspan(0, *count), schema_);
    if (sequence_) position_.sequence = sequence_->last();
  }
  return count;
}

std::unique_ptr<ByteSource> TraceInput::open_trace() const {
  if (options_.follows) return open_growing_file(options_.trace);
  auto trace = options_.trace == "-" ? open_standard_input() : open_file(options_.trace);
  return options_.progress != nullptr ? options_.progress->watch(std::move(trace))
                                      : std::move(trace);
}

void TraceInput::start_trace() {
  start(trace_ != nullptr ? std::move(trace_) : open_trace());
  position_.start_source(file_name_of(options_.trace), /*is_past=*/false);
}

void TraceInput::start(std::unique_ptr<ByteSource> source) {
  reader_ =
      open_reader(std::move(source), sequence_ ? sequence_->schema() : schema_, options_.reading);
  if (sequence_) sequence_->allow_overlap();
}

}  // namespace lola
