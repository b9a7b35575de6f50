#pragma once

#include <string>
#include <vector>

#include "formats/registry.h"

namespace lola {

struct OutputOptions {
  enum class Rows { All, Changes, Last, None };

  Rows rows = Rows::All;
  const TraceFormat* format = &default_row_format();
  std::vector<Field> outputs;
  std::string file;  // empty for standard output
  std::string alerts_file;
};

}  // namespace lola
