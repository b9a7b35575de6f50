#pragma once

#include <memory>

#include "io/event_reader.h"
#include "main/options.h"

namespace lola {

// All the events that the command line names: the past, and then the trace or the files followed.
std::unique_ptr<EventReader> open_input(const InputOptions& options, Schema schema,
                                        const Settings& settings);

}  // namespace lola
