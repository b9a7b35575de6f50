#pragma once

#include <filesystem>

#include "ir/program.h"
#include "support/diagnostics.h"

namespace lolac::driver {

struct BuildOptions {
  std::filesystem::path output;
  bool is_native = false;
  bool has_nats = false;
};

// Compiles generated C++ with $CXX, or c++. The output is replaced only by a whole new monitor, and
// left alone if it was built from the same code with the same tools and has none of the user's C++.
// `includes` are searched for what that C++ includes.
void build_monitor(const std::string& code, const ir::Program& program,
                   const std::vector<std::string>& includes, const BuildOptions& options,
                   Diagnostics& diagnostics);

// Has the C++ compiler check the program's headers and foreign functions, if there are any.
void check_foreign(const ir::Program& program, const std::vector<std::string>& includes,
                   Diagnostics& diagnostics);

}  // namespace lolac::driver
