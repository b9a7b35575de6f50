#include "host/trace_cursor.h"

#include <filesystem>

#include "host/input_warnings.h"
#include "host/progress.h"
#include "host/trace_input.h"
#include "lola/fault.h"
#include "traces/filter.h"
#include "traces/text_window.h"

namespace lola {

TraceFlags::TraceFlags() : options_(std::make_unique<Options>()) {}
TraceFlags::~TraceFlags() = default;

void TraceFlags::add_to(CLI::App& command) { add_reading_flags(command, *options_); }

const std::string& TraceFlags::trace() const { return options_->input.trace; }
const Settings& TraceFlags::settings() const { return options_->settings; }

bool TraceFlags::reads(const std::string& path) const {
  std::error_code absent;
  return std::filesystem::equivalent(path, trace() == "-" ? "/dev/stdin" : trace(), absent) ||
         std::filesystem::equivalent(path, options_->input.past_file, absent);
}

void TraceFlags::read_lines(const std::string& path, std::map<uint64_t, std::string>& lines) const
    try {
  if (std::error_code absent; !std::filesystem::is_regular_file(path, absent)) return;
  TextWindow window(transcoded(decompressed(open_file(path)), options_->input.reading.encoding));
  for (auto wanted = lines.begin(); wanted != lines.end();) {
    const std::string_view text = window.text();
    const size_t end = text.find('\n');
    if (end == std::string_view::npos && !window.is_final()) {
      if (text.size() > options_->input.reading.max_line_length) return;
      window.extend();
      continue;
    }
    if (window.line() == wanted->first)
      (wanted++)->second = text.substr(0, text.find_first_of("\r\n"));
    if (end == std::string_view::npos) return;
    window.consume(end + 1, 1);
  }
} catch (const BadTrace&) {  // NOLINT(bugprone-empty-catch)
  // The events themselves have been read, and can stand in for their text.
}

struct TraceCursor::State {
  std::unique_ptr<Progress> progress;
  std::optional<InputWarnings> warnings;
  std::optional<TraceInput> input;
  std::string place;
  uint64_t events = 0;
  uint64_t alerts = 0;
};

TraceCursor::TraceCursor(const TraceFlags& flags, Schema schema, std::string_view assumed_format)
    : state_(std::make_unique<State>()) {
  state_->progress = Progress::on_terminal(flags.trace());
  Options options = *flags.options_;
  options.input.progress = state_->progress.get();
  options.input.reading.assumed_format = format_named(assumed_format);
  state_->warnings.emplace(options.input, schema);
  state_->input.emplace(options, schema);
}

TraceCursor::~TraceCursor() = default;

std::optional<TraceCursor::Place> TraceCursor::next(void* event) {
  State& state = *state_;
  if (state.progress != nullptr) state.progress->update(state.events, state.alerts);
  std::optional<size_t> count;
  while (!(count = state.input->try_read({event, 0, 1}))) state.input->wait();
  if (count == 0) {
    if (!state.warnings->conclude(state.events > 0)) throw BadTrace(InputWarnings::kOnlyBadLines);
    return std::nullopt;
  }
  ++state.events;
  state.place = state.input->place();
  const size_t colon = state.place.rfind(':');
  return Place{std::string_view(state.place).substr(0, colon),
               std::strtoull(&state.place[colon + 1], nullptr, 10)};
}

void TraceCursor::count_alert() { ++state_->alerts; }

}  // namespace lola
