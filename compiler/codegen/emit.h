#pragma once

#include <string>

#include "analysis/schedule.h"

namespace lolac::codegen {

enum class Commands { Plain, WithNats };

// A whole monitor program, as one C++ translation unit.
std::string emit(const ir::Program& program, const analysis::Schedule& schedule,
                 const Sources& sources, Commands commands = Commands::Plain);

struct Library {
  std::string header;
  std::string source;  // it includes the header as NAME.h
};

// The monitor as a class in namespace `name`, for a program to embed.
Library emit_library(const ir::Program& program, const analysis::Schedule& schedule,
                     const Sources& sources, const std::string& name);

}  // namespace lolac::codegen
