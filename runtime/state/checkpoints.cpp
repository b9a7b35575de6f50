#include "state/checkpoints.h"

#include <algorithm>

#include "lola/history.h"

namespace lola {
namespace {

// However large the state, the timer lets the monitor work this many times longer than it saves.
constexpr int kWorkPerPause = 20;

std::vector<std::string> without(std::vector<std::string> names,
                                 const std::vector<std::string>& kept) {
  std::erase_if(names, [&](const std::string& name) { return std::ranges::count(kept, name) > 0; });
  return names;
}

}  // namespace

Checkpoints::Checkpoints(const StateOptions& options, const Program& program, Parts parts)
    : options_(options), parts_(parts), folder_(options.directory, program) {}

void Checkpoints::persist(Archive& archive) {
  position_.persist(archive);
  parts_.output.persist(archive);
  persist_history(parts_.context, archive);
  parts_.monitor.persist(archive);
}

std::optional<TracePosition> Checkpoints::restore() {
  is_restored_ = folder_.load([&](Archive& archive) { persist(archive); });
  return is_restored_ ? std::optional(position_) : std::nullopt;
}

void Checkpoints::start(const TracePosition& position) {
  position_ = position;
  saved_events_ = position.all_events;
  due_ = Clock::now() + options_.interval;
  // A run that died may have left history that no checkpoint names.
  history_files_ = history_files(parts_.context);
  for (const std::string& name : without(folder_.history_files(), history_files_)) {
    folder_.remove(name);
  }
  if (is_restored_ && !parts_.output.has_new_file()) return;
  take();
  wait_for_disk();
}

void Checkpoints::advance(const TracePosition& position) {
  position_ = position;
  if (options_.every && position.all_events % *options_.every == 0) take();
  take_if_overdue();
}

void Checkpoints::rest_at(const TracePosition& position) {
  position_ = position;
  take_if_overdue();
}

void Checkpoints::replace_outputs(const std::function<void()>& change) {
  wait_for_disk();
  change();
  take();
}

void Checkpoints::take_if_overdue() {
  using namespace std::chrono_literals;
  if (commit_.valid() && commit_.wait_for(0s) != std::future_status::ready) return;
  wait_for_disk();
  // What is known of a log's files and header may be gone from the disk by the next start.
  const bool has_log_changed = log_revision() != saved_revision_;
  if (has_log_changed || (position_.all_events != saved_events_ && Clock::now() >= due_)) take();
}

void Checkpoints::conclude(bool has_trace_ended) {
  position_.has_ended |= has_trace_ended;
  take();
  wait_for_disk();
}

void Checkpoints::take() {
  wait_for_disk();
  parts_.output.flush();
  const Clock::time_point start = Clock::now();
  std::string content;
  Archive archive = Archive::saving_to(content);
  persist(archive);
  saved_events_ = position_.all_events;
  saved_revision_ = log_revision();
  due_ = Clock::now() +
         std::max<Clock::duration>(options_.interval, kWorkPerPause * (Clock::now() - start));

  StateFolder::Companions companions{parts_.output.files(), history_files(parts_.context)};
  std::vector<std::string> outdated =
      without(std::exchange(history_files_, companions.history_files), companions.history_files);
  commit_ = std::async(std::launch::async,
                       [this, content = std::move(content), companions = std::move(companions),
                        outdated = std::move(outdated)] {
                         folder_.commit(content, companions);
                         for (const std::string& name : outdated) folder_.remove(name);
                       });
}

void Checkpoints::wait_for_disk() {
  if (commit_.valid()) commit_.get();
}

}  // namespace lola
