#pragma once

// Finding nfcapd's files.

#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <vector>

namespace lola::ddos {

using TroubleHandler = std::function<void(const std::string& message)>;

struct Listing {
  std::vector<std::filesystem::path> batches;  // not those that nfcapd is still writing
  std::vector<std::filesystem::path> folders;
};

Listing list_folder(const std::filesystem::path& folder, const TroubleHandler& on_trouble);

// By name, which is by time, whatever their folders.
void sort_by_time(std::vector<std::filesystem::path>& batches);

// Each file as it is named, and the batches at any depth of each folder.
std::vector<std::filesystem::path> find_batches(std::span<const std::string> paths,
                                                const TroubleHandler& on_trouble);

}  // namespace lola::ddos
