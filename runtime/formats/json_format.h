#pragma once

#include "traces/trace_format.h"

namespace lola {

extern const TraceFormat kJsonFormat;

std::unique_ptr<RecordDecoder> json_records(TextWindow& window, Schema schema,
                                            const ReadOptions& options);

}  // namespace lola
