#pragma once

#include <memory>
#include <span>
#include <string_view>

#include "lola/shape.h"

namespace lola {

class RecordDecoder;
class RowWriter;
class TextWindow;
struct ReadOptions;

// All that the rest of the code knows of a format. formats/registry.cpp lists them.
struct TraceFormat {
  enum class Likeness {
    None,
    Likely,  // which the name of the file overrules
    Certain,
    Unknown,  // until more text has come
  };

  std::string_view name;  // as a specification writes it; flags take it in any case
  std::span<const std::string_view> extensions;
  // Judges the start of a trace, without its leading blanks.
  Likeness (*recognise)(std::string_view sample, bool may_grow);
  std::unique_ptr<RecordDecoder> (*decoder)(TextWindow& window, Schema schema,
                                            const ReadOptions& options);
  // Null if rows cannot be written in it.
  void (*plan_rows)(RowWriter& writer, std::span<const Field> outputs);
};

}  // namespace lola
