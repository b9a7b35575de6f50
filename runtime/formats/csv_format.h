#pragma once

#include "traces/trace_format.h"

namespace lola {

extern const TraceFormat kCsvFormat;

std::unique_ptr<RecordDecoder> csv_records(TextWindow& window, Schema schema,
                                           const ReadOptions& options);

}  // namespace lola
