#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "console.h"
#include "options.h"
#include "rows.h"

namespace lola::ddos {

// One strategy applied to one list of attacks.
struct Monitor {
  std::string program;
  std::vector<std::string> arguments;
  bool is_interpreted = false;
  std::vector<Attack> attacks;
};

// The folder of this program and its companions.
std::filesystem::path program_folder();

// A shipped list comes compiled. Any other is checked, then compiled into the user's cache or,
// where that cannot be done, interpreted from `scratch`. Throws std::runtime_error.
Monitor prepare_monitor(const Options& options, const std::filesystem::path& scratch,
                        Console& console);

}  // namespace lola::ddos
