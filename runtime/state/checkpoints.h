#pragma once

#include <chrono>
#include <future>

#include "lola/program.h"
#include "state/state_folder.h"
#include "state/trace_position.h"

namespace lola {

struct StateOptions {
  std::string directory;  // empty to save nothing
  std::optional<Int> every;
  std::chrono::milliseconds interval{10'000};
};

// What a checkpoint needs of whatever writes the rows and alerts.
class SavedOutput {
 public:
  virtual void flush() = 0;
  // Saving must follow a flush.
  virtual void persist(Archive& archive) = 0;
  // The regular files being written.
  virtual std::vector<int> files() const = 0;
  // Whether one of them is not named by the restored checkpoint.
  virtual bool has_new_file() const = 0;

 protected:
  ~SavedOutput() = default;
};

// Saves a run as it goes, and restores it. A checkpoint is taken in memory between two events, and
// reaches the disk on another thread.
class Checkpoints {
 public:
  // All that has state, apart from the input.
  struct Parts {
    SavedOutput& output;
    Context& context;
    Monitor& monitor;
  };

  Checkpoints(const StateOptions& options, const Program& program, Parts parts);

  // Loads the parts from the last checkpoint, if there is one, and changes nothing on the disk.
  std::optional<TracePosition> restore();

  // Once the input and the outputs have been found to fit what was restored.
  void start(const TracePosition& position);

  // The monitor has consumed all up to here. Takes a checkpoint if one is due.
  void advance(const TracePosition& position);
  // The same, when the input has given no events.
  void rest_at(const TracePosition& position);
  void take_if_overdue();

  // Lets `change` replace the output files while no checkpoint uses them, and then takes one.
  void replace_outputs(const std::function<void()>& change);

  // Takes a last checkpoint, and waits until it is on the disk.
  void conclude(bool has_trace_ended);

 private:
  using Clock = std::chrono::steady_clock;

  void persist(Archive& archive);
  uint64_t log_revision() const { return position_.log != nullptr ? position_.log->revision : 0; }
  void take();
  void wait_for_disk();

  StateOptions options_;
  Parts parts_;
  StateFolder folder_;
  bool is_restored_ = false;
  TracePosition position_;
  Int saved_events_ = 0;
  uint64_t saved_revision_ = 0;
  Clock::time_point due_;
  std::vector<std::string> history_files_;  // that the newest checkpoint names
  std::future<void> commit_;
};

}  // namespace lola
