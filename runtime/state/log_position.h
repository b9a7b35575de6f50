#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "state/trace_part.h"

namespace lola {

// How to read a file that takes up where another stopped.
struct Opening {
  std::string header;         // put before it, if it has none of its own
  std::string start_of_line;  // that its first line finishes
  bool skips_first_line = false;
};

// How a file ended, as far as it has been read.
struct Ending {
  void persist(Archive& archive);

  uint64_t size = 0;
  std::string half_line;
  bool may_be_short = false;  // it is only a copy, or is gone
};

// One file of a followed log. Rotation changes its name and may change its inode, so it is known by
// its first bytes and its events.
struct FileMark {
  void persist(Archive& archive);

  std::string head;
  uint64_t inode = 0;
  TracePart part;
  std::optional<Ending> before;    // once its turn has come
  std::optional<Opening> opening;  // once its first lines have been judged
  bool is_superseded = false;      // a later file has had its turn
};

// How far a followed log has been read.
struct LogPosition {
  void persist(Archive& archive);

  std::string name;             // without its folder
  std::string format;           // empty until it is settled
  std::string header;           // the latest, if the format has one
  std::vector<FileMark> files;  // that may have more to give, oldest first
  Ending ending;                // of the newest whose turn has come
  // The heads of the rotated files that have nothing more to give.
  std::shared_ptr<const std::vector<std::string>> finished =
      std::make_shared<std::vector<std::string>>();
  Int modified = 0;  // when the log was last seen to change, in nanoseconds since 1970

  // Goes up when the files or the header change, which should be saved soon. Not saved itself.
  uint64_t revision = 0;
};

}  // namespace lola
