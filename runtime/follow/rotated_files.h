#pragma once

// What rotation leaves beside a file.

#include <sys/stat.h>

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "lola/shape.h"

namespace lola {

// Some file systems and compressors round the time of a file, by up to this.
inline constexpr Int kFileTimeSlack = 2'000'000'000;

// In nanoseconds since 1970.
Int modification_time(const struct stat& status);

struct Neighbour {
  bool operator==(const Neighbour&) const = default;

  // The 2 of app.log.2.gz. Nothing for a date.
  std::optional<int> index() const;

  std::string path;
  // What rotation has added to the name, less any compression. Nothing if it is not named that way.
  std::optional<std::string> suffix;
  uint64_t inode = 0;
  uint64_t size = 0;
  Int modified = 0;
};

// The other files in the folder whose names start like this one's or that have one of the inodes,
// oldest first. Of a file that is being compressed, only the original is listed.
std::vector<Neighbour> neighbours_of(const std::string& path,
                                     std::span<const uint64_t> inodes = {});

// By their numbers or dates if all are named alike, since a late write upsets the order of times.
void sort_oldest_first(std::vector<Neighbour>& files);

}  // namespace lola
