#pragma once

#include <span>
#include <string>
#include <vector>

#include "io/text_builder.h"
#include "lola/context.h"
#include "lola/shape.h"

namespace lola {

// Turns rows into lines. All that the rows have in common is written out once, in advance.
class RowWriter {
 public:
  RowWriter(std::span<const Field> outputs, Format format);

  // What precedes the first row.
  const std::string& header() const { return header_; }

  void write(TextBuilder& out, const void* row) const;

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

  // An OnlyCell is never left empty, as a blank line would be no row at all.
  enum class Form { None, Int, Double, Json, Cell, OnlyCell };

  // Text, written out for every combination of the choices in it, and then one value.
  struct Piece {
    std::vector<Choice> choices;
    std::vector<Fragment> texts;
    Form form;
    Slot slot;
  };

  void plan_text(std::string_view text);
  void plan_choice(Slot slot, const std::vector<std::string>& spellings);
  void plan_object(std::span<const Field> fields, size_t offset);
  void plan_value(Slot slot);
  void end_piece(Form form, Slot slot);
  static void write_value(TextBuilder& out, const Piece& piece, const void* value);

  Format format_;
  bool has_one_output_;
  std::string header_;
  std::vector<Piece> pieces_;
  // Of the piece being planned.
  std::vector<Choice> choices_;
  std::vector<std::string> texts_{""};
};

}  // namespace lola
