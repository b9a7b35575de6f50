#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <vector>

#include "batches.h"

namespace lola::ddos {

// Notices the batches that appear, or change, at any depth of a folder. It polls, because inotify
// hears nothing of a collector on the other side of NFS, and lists only the folders that changed.
class Watcher {
 public:
  // The batches that are there now are not reported. Throws std::runtime_error, here and later, if
  // `root` is not a folder.
  Watcher(const std::filesystem::path& root, TroubleHandler on_trouble);

  // Those that have stayed the same since the call before.
  std::vector<std::filesystem::path> newly_finished();

  // For a batch that may be a copy in progress: its growth does not show in its folder.
  void retry_when_changed(const std::filesystem::path& batch);

 private:
  struct Stamp {
    static std::optional<Stamp> of(const std::filesystem::path& path);
    bool operator==(const Stamp&) const = default;

    int64_t size;
    int64_t seconds;
    int64_t nanoseconds;
  };

  struct Folder {
    std::optional<Stamp> stamp;
    int listings_due = 0;
    std::map<std::filesystem::path, Stamp> batches;  // as they were when last reported
  };

  struct Candidate {
    std::optional<Stamp> stamp;
    bool has_failed = false;
  };

  void look_at_folders();
  void relist(const std::filesystem::path& path, Folder& folder, bool has_changed);
  std::map<std::filesystem::path, Stamp>& known_beside(const std::filesystem::path& batch);

  std::filesystem::path root_;
  TroubleHandler on_trouble_;
  std::map<std::filesystem::path, Folder> folders_;
  std::map<std::filesystem::path, Candidate> candidates_;
};

}  // namespace lola::ddos
