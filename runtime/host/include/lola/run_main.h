#pragma once

#include <optional>
#include <string>

#include "lola/program.h"

namespace lola {

// The whole of a monitor's `main`: flags, input, output and the exit status. Adapters are looked
// for in `program_directory`, by default the executable's.
int run_main(const Program& program, int argc, const char* const* argv,
             std::optional<std::string> program_directory = std::nullopt);

// The same with the commands `publish`, `work` and `collect`. It is in liblola_nats.
int run_main_with_nats(const Program& program, int argc, const char* const* argv);

}  // namespace lola
