#pragma once

#include "driver/pipeline.h"

namespace lolac::driver {

struct LibraryOptions {
  std::string name;  // of the namespace and the two files; by default SPEC_monitor
  std::filesystem::path depfile;
};

// Empty if the name will do, and otherwise why not.
std::string objection_to_library_name(const std::string& name);

// Writes the header, the source and the depfile. Each replaces the old one whole.
void write_library(const ScheduledProgram& lowered, const std::filesystem::path& specification,
                   const std::filesystem::path& folder, const LibraryOptions& options,
                   Compilation& compilation);

}  // namespace lolac::driver
