#pragma once

#include <filesystem>

#include "support/diagnostics.h"

namespace lolac::driver {

struct BuildOptions {
  std::filesystem::path output;
  bool is_native = false;
};

// Compiles generated C++ with $CXX, or c++. The output is replaced only by a whole new monitor, and
// left alone if it was built from the same code with the same tools.
void build_monitor(const std::string& code, const BuildOptions& options, Diagnostics& diagnostics);

}  // namespace lolac::driver
