#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace lolac::driver {

// A private folder that is removed with all that is in it.
class ScratchFolder {
 public:
  explicit ScratchFolder(
      const std::filesystem::path& parent = std::filesystem::temp_directory_path());
  ScratchFolder(const ScratchFolder&) = delete;
  ~ScratchFolder();

  std::filesystem::path operator/(const std::filesystem::path& name) const { return path_ / name; }

 private:
  std::filesystem::path path_;
};

struct Command {
  std::vector<std::string> words;
  std::filesystem::path output;  // standard output goes to this file
  std::filesystem::path errors;  // and standard error to this one, which may be the same
  std::filesystem::path folder;  // to run in; empty for the current one
};

// Runs a program, with no shell and no input. Gives its exit status, 128 + n for death by signal n,
// and nothing if it could not be started.
std::optional<int> run_command(const Command& command);

std::optional<std::string> read_file(const std::filesystem::path& path);

// Throws std::filesystem::filesystem_error.
void write_file(const std::filesystem::path& path, std::string_view content);

}  // namespace lolac::driver
