#pragma once

#include <chrono>
#include <future>

#include "main/options.h"
#include "main/printer.h"
#include "main/trace_position.h"
#include "state/state_folder.h"

namespace lola {

// Saves a run as it goes, and restores it. A checkpoint is taken in memory between two events, and
// reaches the disk on another thread.
class Checkpoints {
 public:
  // All that has state, apart from the input.
  struct Parts {
    Printer& printer;
    Context& context;
    Monitor& monitor;
  };

  Checkpoints(const StateOptions& options, std::string_view fingerprint, Parts parts);

  // Loads the parts from the last checkpoint, if there is one, and changes nothing on the disk.
  std::optional<TracePosition> restore();

  // Once the input and the outputs have been found to fit what was restored.
  void start(const TracePosition& position);

  // The monitor has consumed all up to here. Takes a checkpoint if one is due.
  void advance(const TracePosition& position);
  void take_if_overdue();

  // Takes a last checkpoint, and waits until it is on the disk.
  void conclude(bool has_trace_ended);

 private:
  using Clock = std::chrono::steady_clock;

  void persist(Archive& archive);
  void take();
  void wait_for_disk();

  StateOptions options_;
  Parts parts_;
  StateFolder folder_;
  bool is_restored_ = false;
  TracePosition position_;
  Int saved_events_ = 0;
  Clock::time_point due_;
  std::vector<std::string> history_files_;  // that the newest checkpoint names
  std::future<void> commit_;
};

}  // namespace lola
