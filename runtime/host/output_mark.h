#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lola/archive.h"

namespace lola {

// How an output file ended at a checkpoint.
struct OutputMark {
  static OutputMark of(std::string file_name, int file);

  // Whether this file holds what had been written.
  bool fits(int file) const;
  // What was written after the checkpoint and has been rotated away from `path` since, in order.
  // Nothing if the file of the checkpoint is not among the rotated ones.
  std::optional<std::vector<std::string>> rotated_sequel(const std::string& path) const;

  void persist(Archive& archive);

  std::string file_name;
  uint64_t size = 0;
  uint64_t tail_digest = 0;
  Int modified = 0;
  // Lines that a killed run had written past its checkpoint, and that are yet to come again.
  std::string written_ahead;
};

}  // namespace lola
