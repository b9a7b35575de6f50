#pragma once

// lolac's commands. Each gives the exit status.

#include "driver/pipeline.h"
#include "driver/toolchain.h"

namespace lolac::driver {

enum class Stage { Ast, Ir, Graph, Cpp };

int compile(const SpecOptions& spec, const BuildOptions& build);

// To standard output, if `output` is empty.
int emit(const SpecOptions& spec, Stage stage, const std::filesystem::path& output);

int check(const SpecOptions& spec);

int run(SpecOptions spec, const std::vector<std::string>& monitor_arguments);

}  // namespace lolac::driver
