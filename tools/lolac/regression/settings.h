#pragma once

#include <filesystem>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace lolac::regression {

// A test that cannot be run as it is written.
struct BadTest : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// What the comments at the top of a specification say about its tests. Paths are relative to it.
struct Settings {
  std::optional<std::filesystem::path> trace;  // -- trace: PATH
  std::vector<std::string> includes;           // -- lolac: -I DIR
  bool allow_unbounded = false;                // -- lolac: --allow-unbounded
  std::vector<std::string> monitor_flags;      // -- monitor: FLAG...
  std::optional<int> status;                   // -- status: N
  std::vector<std::string> phrases;            // -- stderr: PHRASE, PHRASE
};

// Throws BadTest.
Settings read_settings(const std::string& specification);

}  // namespace lolac::regression
