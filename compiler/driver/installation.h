#pragma once

#include <filesystem>

namespace lolac::driver {

// Where lolac's companions are, relative to its own executable.
struct Installation {
  static Installation locate();

  std::filesystem::path executable;
  std::filesystem::path standard_library;
  std::filesystem::path headers;
  std::filesystem::path precompiled_headers;
  std::filesystem::path runtime;
  std::filesystem::path nats_runtime;  // there only if libnats was when lolac was built
};

}  // namespace lolac::driver
