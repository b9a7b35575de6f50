#include "watcher.h"

#include <sys/stat.h>

#include <stdexcept>
#include <utility>

namespace lola::ddos {
namespace {

namespace fs = std::filesystem;

// On a file system with a coarse clock, a second change may leave a folder's stamp as it was.
constexpr int kListingsPerChange = 5;

}  // namespace

std::optional<Watcher::Stamp> Watcher::Stamp::of(const fs::path& path) {
  struct stat status{};
  if (::stat(path.c_str(), &status) != 0) return std::nullopt;
  return Stamp{status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec};
}

// The root is spelled as the parent of its files will be, with no slash at the end.
Watcher::Watcher(const fs::path& root, TroubleHandler on_trouble)
    : root_((root / "file").parent_path()), on_trouble_(std::move(on_trouble)) {
  look_at_folders();
  for (const auto& [batch, candidate] : std::exchange(candidates_, {})) {
    if (const auto stamp = Stamp::of(batch)) known_beside(batch)[batch] = *stamp;
  }
}

std::vector<fs::path> Watcher::newly_finished() {
  look_at_folders();
  std::vector<fs::path> finished;
  for (auto next = candidates_.begin(); next != candidates_.end();) {
    const auto at = next++;
    auto& [batch, candidate] = *at;
    const std::optional<Stamp> stamp = Stamp::of(batch);
    if (!stamp) {
      candidates_.erase(at);
    } else if (stamp != candidate.stamp) {
      candidate = {stamp};
    } else if (!candidate.has_failed) {
      known_beside(batch)[batch] = *stamp;
      finished.push_back(batch);
      candidates_.erase(at);
    }
  }
  sort_by_time(finished);
  return finished;
}

void Watcher::retry_when_changed(const fs::path& batch) {
  candidates_[batch] = {known_beside(batch)[batch], true};
}

// A folder sorts before those inside it, so new ones are reached in the same pass.
void Watcher::look_at_folders() {
  if (std::error_code ignored; !is_directory(root_, ignored)) {
    throw std::runtime_error(root_.string() + ": there is no such folder to watch");
  }
  folders_.try_emplace(root_);
  for (auto at = folders_.begin(); at != folders_.end();) {
    auto& [path, folder] = *at;
    const std::optional<Stamp> stamp = Stamp::of(path);
    if (!stamp) {
      at = folders_.erase(at);
      continue;
    }
    const bool has_changed = std::exchange(folder.stamp, stamp) != stamp;
    if (has_changed) folder.listings_due = kListingsPerChange;
    if (folder.listings_due > 0) relist(path, folder, has_changed);
    ++at;
  }
}

void Watcher::relist(const fs::path& path, Folder& folder, bool has_changed) {
  --folder.listings_due;
  const Listing listing = list_folder(path, [&](const std::string& message) {
    if (has_changed) on_trouble_(message);
  });
  for (const fs::path& inner : listing.folders) folders_.try_emplace(inner);

  std::map<fs::path, Stamp> unchanged;
  for (const fs::path& batch : listing.batches) {
    auto known = folder.batches.extract(batch);
    if (known && known.mapped() == Stamp::of(batch)) {
      unchanged.insert(std::move(known));
    } else {
      candidates_.try_emplace(batch);
    }
  }
  folder.batches = std::move(unchanged);
}

std::map<fs::path, Watcher::Stamp>& Watcher::known_beside(const fs::path& batch) {
  return folders_[batch.parent_path()].batches;
}

}  // namespace lola::ddos
