#pragma once

#include <memory>
#include <string>
#include <vector>

#include "lola/context.h"
#include "traces/byte_source.h"

namespace lola {

class Adapter;

// What a program prints, as it prints it. Failing to start, a non-zero exit, death by a signal and
// silence past the timeout are Faults. Destroying the source stops and reaps the program.
std::unique_ptr<ByteSource> open_command(std::vector<std::string> command,
                                         const Settings& settings);

// The same, for a caller that keeps a hold of the adapter.
std::unique_ptr<ByteSource> open_output(std::shared_ptr<Adapter> adapter);

}  // namespace lola
