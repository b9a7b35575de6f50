#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/text_builder.h"
#include "lola/shape.h"
#include "traces/trace_format.h"

namespace lola {

// Turns rows into lines. All that the rows have in common is written out once, in advance.
class RowWriter {
 public:
  using WriteText = void (*)(TextBuilder& out, std::string_view text);
  using WriteValue = void (*)(TextBuilder& out, const Shape& shape, const void* value);

  RowWriter(std::span<const Field> outputs, const TraceFormat& format);

  // What precedes the first row.
  const std::string& header() const { return header_; }

  void write(TextBuilder& out, const void* row) const;

  // With these a format describes its rows, from left to right.
  void plan_header(std::string_view text) { header_ += text; }
  void plan_text(std::string_view text);
  // A Bool or an Int is written as in JSON, a bare constructor as text, and the rest by `write`.
  void plan_value(Slot slot, WriteText write_text, WriteValue write);
  static std::string spelled(std::string_view text, WriteText write_text);

 private:
  // Fixed text, padded so that it is copied in whole blocks.
  class Fragment {
   public:
    explicit Fragment(std::string text);
    void write(TextBuilder& out) const;

   private:
    size_t size_;
    std::string padded_;
  };

  // A Bool or a bare constructor, which selects among texts.
  struct Choice {
    size_t offset;
    size_t stride;  // in the texts, from one of its values to the next
    bool is_bool;
  };

  // Text, written out for every combination of the choices in it, and then one value.
  struct Piece {
    std::vector<Choice> choices;
    std::vector<Fragment> texts;
    WriteValue write;  // null if there is no value
    Slot slot;
  };

  void plan_choice(Slot slot, const std::vector<std::string>& spellings);
  void end_piece(WriteValue write, Slot slot);

  std::string header_;
  std::vector<Piece> pieces_;
  // Of the piece being planned.
  std::vector<Choice> choices_;
  std::vector<std::string> texts_{""};
};

}  // namespace lola
