#include "formats/registry.h"

#include "formats/csv_format.h"
#include "formats/json_format.h"
#include "text/strings.h"

namespace lola {

std::span<const TraceFormat* const> trace_formats() {
  static constexpr const TraceFormat* kAll[] = {&kJsonFormat, &kCsvFormat};
  return kAll;
}

const TraceFormat* format_named(std::string_view name) {
  for (const TraceFormat* format : trace_formats()) {
    if (equal_ignoring_case(format->name, name)) return format;
  }
  return nullptr;
}

const TraceFormat* format_with_extension(std::string_view extension) {
  for (const TraceFormat* format : trace_formats()) {
    for (const std::string_view own : format->extensions) {
      if (equal_ignoring_case(own, extension)) return format;
    }
  }
  return nullptr;
}

const TraceFormat& default_trace_format() { return kCsvFormat; }
const TraceFormat& default_row_format() { return kJsonFormat; }

}  // namespace lola
