#include "follow/rotated_files.h"

#include <dirent.h>

#include <algorithm>
#include <filesystem>
#include <memory>
#include <set>

namespace lola {
namespace {

namespace fs = std::filesystem;

constexpr size_t kDigitsInDate = 6;

size_t count_digits(std::string_view text) {
  return std::ranges::count_if(text, [](char c) { return c >= '0' && c <= '9'; });
}

// Some of these cannot be read, but must be recognised to be reported.
std::string_view without_compression(std::string_view name) {
  for (const std::string_view end : {".gz", ".zst", ".zstd", ".bz2", ".xz", ".lz4", ".zip"}) {
    if (name.ends_with(end)) return name.substr(0, name.size() - end.size());
  }
  return name;
}

bool is_stamp(std::string_view text) {
  return text.find_first_of(".-_") == 0 && count_digits(text) > 0 &&
         text.find_first_not_of("0123456789.-_:TZ") == text.npos;
}

// It starts with a year of this century, or is the seconds or milliseconds since 1970.
bool is_date(std::string_view stamp) {
  const size_t digits = count_digits(stamp);
  const bool is_epoch = digits + 1 == stamp.size() && (digits == 10 || digits == 13);
  return is_stamp(stamp) && digits >= kDigitsInDate && (stamp.substr(1, 2) == "20" || is_epoch);
}

// app-2.log may well be another program's log, so only a date may stand before the extension.
std::optional<std::string> rotation_suffix(std::string_view name, const fs::path& log) {
  name = without_compression(name);
  if (const std::string whole = log.filename(); name.starts_with(whole)) {
    const std::string_view suffix = name.substr(whole.size());
    if (suffix.empty() || suffix == ".old" || is_stamp(suffix)) return std::string(suffix);
  }
  const std::string stem = log.stem();
  const std::string extension = log.extension();
  if (!name.starts_with(stem) || !name.substr(stem.size()).ends_with(extension)) return {};
  std::string suffix(name.substr(stem.size(), name.size() - stem.size() - extension.size()));
  if (is_date(suffix)) return suffix;
  return std::nullopt;
}

void add_neighbours(const fs::path& log, std::span<const uint64_t> inodes,
                    std::vector<Neighbour>& found) {
  const std::unique_ptr<DIR, int (*)(DIR*)> folder(
      ::opendir(log.has_parent_path() ? log.parent_path().c_str() : "."), ::closedir);
  if (folder == nullptr) return;
  const std::string stem = log.stem();
  while (const dirent* entry = ::readdir(folder.get())) {
    const std::string_view name = entry->d_name;
    if (!name.starts_with(stem) && std::ranges::count(inodes, entry->d_ino) == 0) continue;
    const fs::path path = log.parent_path() / name;
    struct stat status{};
    if (name == log.filename() || ::stat(path.c_str(), &status) != 0) continue;
    if (!S_ISREG(status.st_mode)) continue;
    found.push_back({path, rotation_suffix(name, log), status.st_ino,
                     static_cast<uint64_t>(status.st_size), modification_time(status)});
  }
}

}  // namespace

Int modification_time(const struct stat& status) {
  return Int{status.st_mtim.tv_sec} * 1'000'000'000 + status.st_mtim.tv_nsec;
}

std::optional<int> Neighbour::index() const {
  const size_t digits = suffix ? count_digits(*suffix) : 0;
  if (digits == 0 || digits >= kDigitsInDate || digits + 1 != suffix->size()) return std::nullopt;
  return std::stoi(suffix->substr(1));
}

std::vector<Neighbour> neighbours_of(const std::string& path, std::span<const uint64_t> inodes) {
  std::vector<Neighbour> found;
  add_neighbours(path, inodes, found);
  if (std::error_code absent; fs::is_symlink(path, absent)) {
    add_neighbours(fs::path(path).parent_path() / fs::read_symlink(path, absent), inodes, found);
  }
  std::set<std::string, std::less<>> paths;
  for (const Neighbour& file : found) paths.insert(file.path);
  std::set<uint64_t> seen;
  if (struct stat own{}; ::stat(path.c_str(), &own) == 0) seen.insert(own.st_ino);
  std::ranges::sort(found, {}, &Neighbour::path);
  std::erase_if(found, [&](const Neighbour& file) {
    const std::string_view original = without_compression(file.path);
    return (original != file.path && paths.contains(original)) || !seen.insert(file.inode).second;
  });
  sort_oldest_first(found);
  return found;
}

void sort_oldest_first(std::vector<Neighbour>& files) {
  const auto rotated = std::ranges::stable_partition(
      files, [](const Neighbour& file) { return !file.suffix.has_value(); });
  const auto has_index = [](const Neighbour& file) { return file.index().has_value(); };
  const auto has_date = [](const Neighbour& file) {
    return count_digits(*file.suffix) >= kDigitsInDate;
  };
  if (std::ranges::all_of(rotated, has_index)) {
    std::ranges::stable_sort(rotated, std::greater(), &Neighbour::index);
  } else if (std::ranges::all_of(rotated, has_date)) {
    std::ranges::stable_sort(rotated, {}, &Neighbour::suffix);
  } else {
    std::ranges::stable_sort(rotated, {}, &Neighbour::modified);
  }
}

}  // namespace lola
