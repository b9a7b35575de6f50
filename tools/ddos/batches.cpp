#include "batches.h"

#include <algorithm>

namespace lola::ddos {
namespace {

namespace fs = std::filesystem;

bool is_batch_name(const std::string& name) {
  return name.starts_with("nfcapd.") && !name.starts_with("nfcapd.current");
}

bool leads_back_up(const fs::path& link) {
  std::error_code ignored;
  for (fs::path above = fs::absolute(link); above.has_relative_path();) {
    above = above.parent_path();
    if (equivalent(above, link, ignored)) return true;
  }
  return false;
}

void collect(const fs::path& folder, const TroubleHandler& on_trouble,
             std::vector<fs::path>& batches) {
  const Listing listing = list_folder(folder, on_trouble);
  batches.insert(batches.end(), listing.batches.begin(), listing.batches.end());
  for (const fs::path& inner : listing.folders) collect(inner, on_trouble, batches);
}

}  // namespace

Listing list_folder(const fs::path& folder, const TroubleHandler& on_trouble) {
  Listing listing;
  std::error_code error;
  for (fs::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    const fs::path& path = entry->path();
    if (std::error_code ignored; !entry->is_directory(ignored)) {
      if (is_batch_name(path.filename())) listing.batches.push_back(path);
    } else if (path.filename() != "lost+found" &&
               !(entry->is_symlink(ignored) && leads_back_up(path))) {
      listing.folders.push_back(path);
    }
  }
  if (error) on_trouble(folder.string() + ": " + error.message());
  return listing;
}

void sort_by_time(std::vector<fs::path>& batches) {
  std::ranges::sort(batches, {}, [](const fs::path& path) {
    return std::pair(path.filename().native(), std::string_view(path.native()));
  });
}

std::vector<fs::path> find_batches(std::span<const std::string> paths,
                                   const TroubleHandler& on_trouble) {
  std::vector<fs::path> batches;
  for (const std::string& path : paths) {
    if (std::error_code ignored; !fs::is_directory(path, ignored)) {
      batches.emplace_back(path);
      continue;
    }
    std::vector<fs::path> inside;
    collect(path, on_trouble, inside);
    if (inside.empty()) on_trouble(path + ": there is no finished nfcapd.* file in this folder");
    sort_by_time(inside);
    batches.insert(batches.end(), inside.begin(), inside.end());
  }
  return batches;
}

}  // namespace lola::ddos
