#pragma once

#include "report/summary.h"

namespace lolac::report {

// One HTML file. What comes from the trace is only in its JSON, which the script shows as text.
std::string page(const Summary& summary, std::string_view specification, std::string_view trace);

// The files of page/, put here by the build.
extern const std::string_view kIndexHtml;
extern const std::string_view kStyleCss;
extern const std::string_view kScriptJs;

}  // namespace lolac::report
