#pragma once

// lolac's commands. Each gives the exit status.

#include "driver/library.h"
#include "driver/pipeline.h"
#include "driver/toolchain.h"

namespace lolac::driver {

enum class Stage { Ast, Ir, Graph, Cpp };

int compile(const SpecOptions& spec, const BuildOptions& build);

int make_library(const SpecOptions& spec, const std::filesystem::path& folder,
                 const LibraryOptions& library);

// To standard output, if `output` is empty.
int emit(const SpecOptions& spec, Stage stage, const std::filesystem::path& output);

int check(const SpecOptions& spec);

int run(const SpecOptions& spec, const std::vector<std::string>& monitor_arguments);

// So that an interpreted monitor finds the adapters that ship with lolac, without any set-up.
void add_own_folder_to_path();

}  // namespace lolac::driver
