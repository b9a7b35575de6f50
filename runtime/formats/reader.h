#pragma once

#include "traces/event_reader.h"

namespace lola {

// Detects compression, encoding and format on the first read. The schema must outlive the reader.
std::unique_ptr<EventReader> open_reader(std::unique_ptr<ByteSource> source, Schema schema,
                                         const ReadOptions& options);

}  // namespace lola
