#pragma once

#include <filesystem>
#include <stdexcept>
#include <vector>

#include "console.h"
#include "driver/subprocess.h"
#include "monitor.h"

namespace lola::ddos {

// Its message names the file.
struct UnreadBatch : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// Pipes lola-nfdump into a monitor. Both start afresh for each batch, so a bad file harms no other
// and nothing builds up over a long watch.
class Detector {
 public:
  // Throws std::runtime_error if a program is missing or the list of attacks is wrong.
  Detector(const Options& options, Console& console);

  const std::vector<Attack>& attacks() const { return monitor_.attacks; }

  // Throws UnreadBatch.
  std::vector<Finding> examine(const std::filesystem::path& batch) const;

 private:
  std::vector<std::string> adapter_arguments(const std::filesystem::path& batch) const;

  Console& console_;
  bool is_aggregated_;
  lolac::driver::ScratchFolder scratch_;
  Monitor monitor_;
};

}  // namespace lola::ddos
